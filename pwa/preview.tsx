/** The office's preview of a procedure: the field app's own screens, on a scratch database. */

import { render } from "preact";
import { AppContext, useChanges } from "./components/context.ts";
import { OfflineCopy } from "./platform/offline.ts";
import { Editing } from "./screens/steps/Editing.tsx";
import { Database } from "./store/database.ts";
import { newDraft } from "./store/drafts.ts";
import { DraftEditor } from "./store/editor.ts";
import { Tablet } from "./tablet.ts";
import { speak, t } from "./words/translate.ts";

const { plant, user, tag, procedure } = JSON.parse(document.getElementById("given")?.textContent ?? "");
const database = new Database("proofbook-preview");
await database.write(["drafts", "photos"], (transaction) =>
  Promise.all([transaction.objectStore("drafts").clear(), transaction.objectStore("photos").clear()]),
);

const tablet = new Tablet(database, { url: "", fetch: () => Promise.reject() }, "", user.language);
tablet.settings = { plant, clock: { server_time: "", tablet_time: "" } };
tablet.setUser(user);
speak(user.language, plant.time_zone);
const editor = new DraftEditor(database, newDraft(tablet.start, tag, procedure));

function Preview() {
  if (useChanges(editor).draft.place !== "sign") return <Editing editor={editor} />;
  return (
    <main class="page narrow">
      <h1>{t("Here the technician signs.")}</h1>
      <button type="button" onClick={() => editor.scribble({ place: "summary" })}>
        {t("Back")}
      </button>
    </main>
  );
}

render(
  <AppContext.Provider value={{ tablet, offline: new OfflineCopy() }}>
    <Preview />
  </AppContext.Provider>,
  document.getElementById("app") ?? document.body,
);
