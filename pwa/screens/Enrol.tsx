import { useState } from "preact/hooks";
import { useTablet } from "../components/context.ts";
import { Scanner } from "../components/Scanner.tsx";
import { useSheets } from "../components/Sheet.tsx";
import { go } from "../platform/route.ts";
import { needsHomeScreen } from "../platform/storage.ts";
import { SyncFault } from "../sync/server.ts";
import { t } from "../words/translate.ts";
import { describe } from "./Blocked.tsx";

export function Enrol({ givenCode, isSample }: { givenCode: string; isSample: boolean }) {
  const tablet = useTablet();
  const [sheets, ask] = useSheets();
  const [code, setCode] = useState(givenCode);
  const [problem, setProblem] = useState("");
  const [isBusy, setBusy] = useState(false);

  const enrol = async (given: string) => {
    setBusy(true);
    try {
      await tablet.enrol(given);
      go("work", "", { replace: true });
    } catch (error) {
      const isRefused = error instanceof SyncFault && error.kind === "refused";
      const noServer = t("The server does not answer. Check the Wi-Fi, and try again.");
      setProblem(isRefused ? error.message : error instanceof SyncFault ? noServer : describe(error));
    }
    setBusy(false);
  };
  const scan = async () => {
    const scanned = (await ask<string>((close) => <Scanner close={close} />))?.split("/").at(-1);
    if (!scanned) return;
    setCode(scanned);
    await enrol(scanned);
  };
  const submit = (event: Event) => {
    event.preventDefault();
    void enrol(code);
  };

  return (
    <main class="page narrow">
      <h1>{t("Enrol this tablet")}</h1>
      {needsHomeScreen() && (
        <p class="notice doubt">
          {t(
            "Tap Share, then Add to Home Screen, and work only in that app. Safari may clear what is stored here.",
          )}
        </p>
      )}
      {problem && (
        <p class="notice bad" role="alert">
          {problem}
        </p>
      )}
      {isSample && (
        <button type="button" class="primary answer" disabled={isBusy} onClick={() => enrol("")}>
          {t("Enrol in the demo")}
        </button>
      )}
      <form class="card stack" onSubmit={submit}>
        <p>{t("A supervisor or an admin makes a one-time code in the office, under Tablets.")}</p>
        <label>
          {t("Code")}
          <input
            required
            value={code}
            autoCapitalize="characters"
            autoComplete="off"
            spellcheck={false}
            onInput={(event) => setCode(event.currentTarget.value)}
          />
        </label>
        <div class="pair">
          <button type="button" onClick={scan}>
            {t("Scan a QR code")}
          </button>
          <button type="submit" class={isSample ? undefined : "primary"} disabled={isBusy}>
            {t("Enrol")}
          </button>
        </div>
      </form>
      {tablet.settings.enrolment && <p>{t("All work on this tablet is kept.")}</p>}
      {sheets}
    </main>
  );
}
