import { useState } from "preact/hooks";
import { Verdicts } from "../../components/Badge.tsx";
import { useTablet } from "../../components/context.ts";
import { PinEntry } from "../../components/PinEntry.tsx";
import { SignatureBox } from "../../components/SignatureBox.tsx";
import { go } from "../../platform/route.ts";
import { signDraft } from "../../store/records.ts";
import type { Stroke } from "../../store/shapes.ts";
import { t } from "../../words/translate.ts";
import { describe } from "../Blocked.tsx";
import { Footer } from "./Footer.tsx";
import { obstacleTo } from "./Summary.tsx";
import { written } from "./Writing.tsx";
import { useWork } from "./work.ts";

// Fewer is a stray touch.
const FEWEST_POINTS = 3;

export function Sign() {
  const tablet = useTablet();
  const work = useWork();
  const { editor, walk } = work;
  const [strokes, setStrokes] = useState<Stroke[]>([]);
  const { user } = tablet;
  if (!user) return null;

  const sign = async () => {
    await editor.settled();
    const handover = walk?.results.forces_on.length ? written(work, "handover") : null;
    try {
      await signDraft(tablet.database, editor.draft, {
        user,
        at: tablet.now(),
        strokes,
        handover,
        appVersion: tablet.appVersion,
      });
      await tablet.reload();
    } catch (error) {
      return `${t("Not saved")}. ${describe(error)}`;
    }
    go("record", editor.draft.id, { replace: true });
    void tablet.sync();
    return null;
  };
  const lack = () =>
    obstacleTo(work) ?? (strokes.flat().length < FEWEST_POINTS ? t("Draw your signature first.") : null);

  return (
    <>
      <div class="body signing">
        <div class="stack">
          <h1>{walk ? t("The test was carried out as recorded.") : t("I saw this failure as described.")}</h1>
          {walk && <Verdicts asFound={walk.results.as_found} asLeft={walk.results.as_left} />}
          <SignatureBox onChange={setStrokes} />
        </div>
        <PinEntry user={user} action={t("Sign")} lack={lack} onRight={sign} />
      </div>
      <Footer place="sign" onNext={null} />
    </>
  );
}
