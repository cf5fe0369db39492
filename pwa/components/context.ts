/** What screens reach without passing it down. */
import { createContext } from "preact";
import { useContext, useLayoutEffect, useReducer } from "preact/hooks";
import type { OfflineCopy } from "../platform/offline.ts";
import type { Observable } from "../store/observable.ts";
import type { Tablet } from "../tablet.ts";

export const AppContext = createContext<{ tablet: Tablet; offline: OfflineCopy } | null>(null);

/** Redraws the component whenever `source` changes. */
export function useChanges<Source extends Observable>(source: Source): Source {
  const [, redraw] = useReducer((count: number, _: null) => count + 1, 0);
  useLayoutEffect(() => source.subscribe(() => redraw(null)), [source]);
  return source;
}

export function useApp() {
  const app = useContext(AppContext);
  if (!app) throw new Error("This screen is outside the app.");
  return app;
}

export function useTablet(): Tablet {
  return useChanges(useApp().tablet);
}
