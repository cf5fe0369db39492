/** When the app cannot be trusted with readings, it takes none and says why. */
import type { Obstacle } from "../platform/offline.ts";
import { StorageFault } from "../store/database.ts";
import { STORAGE_FAULTS } from "../words/labels.ts";
import { type Phrase, t } from "../words/translate.ts";

const OBSTACLES: Record<Obstacle, Phrase> = {
  "plain-http":
    "This address is plain HTTP. Without HTTPS the browser cannot keep the app for offline use or sign records. Ask the admin for the https:// address.",
  "untrusted-certificate":
    "This tablet does not trust the server's certificate. Going past the warning is not enough: the browser will not keep the app for offline use.",
  "old-browser":
    "This browser cannot work offline. Use a current Chrome or Safari, and not a private window.",
};

export function Blocked({ obstacle }: { obstacle: Obstacle }) {
  return (
    <main class="page narrow">
      <h1>{t("No readings can be taken here")}</h1>
      <p class="notice bad">{t(OBSTACLES[obstacle])}</p>
      <a class="button primary" href="../tablet">
        {t("Set up this tablet")}
      </a>
    </main>
  );
}

export function describe(error: unknown): string {
  return error instanceof StorageFault ? t(STORAGE_FAULTS[error.kind]) : `${error}`;
}

export function Broken({ error }: { error: unknown }) {
  const reopen = () => {
    location.hash = "#/work/";
    location.reload();
  };
  return (
    <main class="page narrow">
      <h1>{t("The app has stopped")}</h1>
      <p class="notice bad" role="alert">
        {describe(error)}
      </p>
      <p>{t("What was saved is still on the tablet. Do not clear the browser's data.")}</p>
      <button type="button" class="primary" onClick={reopen}>
        {t("Open it again")}
      </button>
    </main>
  );
}
