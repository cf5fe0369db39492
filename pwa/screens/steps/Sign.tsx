import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Verdicts } from "../../components/Badge.tsx";
import { useTablet } from "../../components/context.ts";
import { PinEntry } from "../../components/PinEntry.tsx";
import { SignatureBox } from "../../components/SignatureBox.tsx";
import { go } from "../../platform/route.ts";
import { signDraft } from "../../store/records.ts";
import type { Draft, Stroke, User } from "../../store/shapes.ts";
import type { Tablet } from "../../tablet.ts";
import { t } from "../../words/translate.ts";
import type { Walk } from "../../work/places.ts";
import { describe } from "../Blocked.tsx";
import { Footer } from "./Footer.tsx";
import { obstacleTo } from "./Summary.tsx";
import { written } from "./Writing.tsx";
import { useWork } from "./work.ts";

// Fewer is a stray touch.
const FEWEST_POINTS = 3;

/** Resolves to a problem, if there was one. */
export async function signOne(
  tablet: Tablet,
  draft: Draft,
  walk: Walk | null,
  user: User,
  strokes: Stroke[],
): Promise<string | null> {
  const handover = walk?.results.forces_on.length ? written(draft, "handover") : null;
  try {
    await signDraft(tablet.database, draft, {
      user,
      at: tablet.now(),
      strokes,
      handover,
      appVersion: tablet.appVersion,
    });
    await tablet.reload();
    return null;
  } catch (error) {
    return `${t("Not saved")}. ${describe(error)}`;
  }
}

interface Props {
  obstacle?: string | null;
  onSigned: (user: User, strokes: Stroke[]) => Promise<string | null>;
  children: ComponentChildren;
}

export function Signing({ obstacle, onSigned, children }: Props) {
  const { user } = useTablet();
  const [strokes, setStrokes] = useState<Stroke[]>([]);
  if (!user) return null;
  const lack = () =>
    obstacle ?? (strokes.flat().length < FEWEST_POINTS ? t("Draw your signature first.") : null);
  return (
    <>
      <div class="stack">
        {children}
        <SignatureBox onChange={setStrokes} />
      </div>
      <PinEntry user={user} action={t("Sign")} lack={lack} onRight={() => onSigned(user, strokes)} />
    </>
  );
}

export function Sign() {
  const tablet = useTablet();
  const { editor, walk } = useWork();

  const sign = async (user: User, strokes: Stroke[]) => {
    await editor.settled();
    const problem = await signOne(tablet, editor.draft, walk, user, strokes);
    if (problem) return problem;
    go("record", editor.draft.id, { replace: true });
    void tablet.sync();
    return null;
  };

  return (
    <>
      <div class="body signing">
        <Signing obstacle={obstacleTo(editor.draft, walk)} onSigned={sign}>
          <h1>{walk ? t("The test was carried out as recorded.") : t("I saw this failure as described.")}</h1>
          {walk && <Verdicts asFound={walk.results.as_found} asLeft={walk.results.as_left} />}
        </Signing>
      </div>
      <Footer place="sign" onNext={null} />
    </>
  );
}
