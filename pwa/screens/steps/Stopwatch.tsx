import { useEffect, useState } from "preact/hooks";
import { decimal, t } from "../../words/translate.ts";
import { useWork } from "./work.ts";

const TICK_MS = 100;

/** Rounded up, so that a slow stroke is never rounded into its limit. */
function secondsSince(start: number): string {
  return (Math.ceil(Math.max(0, Date.now() - start) / TICK_MS) / 10).toFixed(1);
}

/** The start is saved under `name`, so the watch runs on through a restart. Stopping types the time `into` a field. */
export function Stopwatch({ name, into, onStop }: { name: string; into: string; onStop: () => void }) {
  const { editor } = useWork();
  const start = Number(editor.draft.typing[name] ?? 0);
  const [, tick] = useState(0);
  useEffect(() => {
    const timer = start ? setInterval(() => tick(Date.now()), TICK_MS) : undefined;
    return () => clearInterval(timer);
  }, [start]);

  const stop = () => {
    editor.type(into, decimal(secondsSince(start)));
    editor.type(name, null);
    onStop();
  };
  return (
    <div class="stopwatch">
      <span role="timer">{decimal(start ? secondsSince(start) : "0.0")} s</span>
      <button
        type="button"
        class="primary answer large"
        onClick={start ? stop : () => editor.type(name, `${Date.now()}`)}
      >
        {start ? t("Stop") : t("Start")}
      </button>
      <button type="button" disabled={!start} onClick={() => editor.type(name, null)}>
        {t("False start")}
      </button>
    </div>
  );
}
