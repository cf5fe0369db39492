/** Notes and photos, on a step or on the whole record. */
import { useEffect, useRef, useState } from "preact/hooks";
import { useTablet } from "../../components/context.ts";
import { Sheet } from "../../components/Sheet.tsx";
import { scaledPhoto } from "../../platform/photo.ts";
import { readPhoto } from "../../store/drafts.ts";
import { hasRoom } from "../../store/room.ts";
import type { Photo } from "../../store/shapes.ts";
import { moment, t } from "../../words/translate.ts";
import { askForText } from "./Writing.tsx";
import { useWork } from "./work.ts";

/** `photo` is the picture, or the hash of a stored one. */
function Picture({ photo }: { photo: Photo | string }) {
  const { database } = useTablet();
  const [url, setUrl] = useState("");
  useEffect(() => {
    const reading = typeof photo === "string" ? readPhoto(database, photo) : Promise.resolve(photo);
    const making = reading.then(
      (found) => (found ? URL.createObjectURL(new Blob([found.bytes], { type: "image/jpeg" })) : ""),
      () => "",
    );
    void making.then(setUrl);
    return () => void making.then((made) => URL.revokeObjectURL(made));
  }, [database, photo]);
  return url ? <img class="photo" src={url} alt={t("Photo")} /> : <span>{t("Photo")}</span>;
}

export function Remarks({ item }: { item?: string }) {
  const { entries, people } = useWork().editor.draft;
  const remarks = entries
    .filter((entry) => entry.type === "note" || entry.type === "photo")
    .filter((entry) => entry.item === item);
  return (
    <>
      {remarks.map((remark) => (
        <div key={entries.indexOf(remark)} class="card remark">
          <small>{`${people[remark.by]}, ${moment(remark.at)}`}</small>
          {remark.type === "note" ? (
            <span class="written">{remark.text}</span>
          ) : (
            <Picture photo={remark.sha256} />
          )}
        </div>
      ))}
    </>
  );
}

export function RemarkButtons({ item }: { item?: string }) {
  const work = useWork();
  const { database } = useTablet();
  const camera = useRef<HTMLInputElement>(null);
  const tell = (text: string) =>
    work.ask((close) => (
      <Sheet title={t("The photo was not saved")} closing={t("Close")} onClose={() => close(null)}>
        <p>{text}</p>
      </Sheet>
    ));

  const addNote = async () => {
    const name = `${item ?? ""} note`;
    const text = await askForText(work, { name, title: t("Add a note"), label: t("Note") });
    if (text) await work.add([{ type: "note", text, item }], { clears: [name] });
  };
  const addPhoto = async (input: HTMLInputElement) => {
    const [file] = input.files ?? [];
    if (!file) return;
    const photo = await scaledPhoto(file);
    input.value = "";
    if (!(await hasRoom(database))) {
      return tell(t("The storage is nearly full, and what is left is kept for readings."));
    }
    if (!photo) return tell(t("The picture could not be read. Take it again."));
    const isKept = await work.ask<true>((close) => (
      <Sheet title={t("Keep this photo?")} onClose={() => close(null)}>
        <Picture photo={photo} />
        <button type="button" class="primary" onClick={() => close(true)}>
          {t("Keep it")}
        </button>
      </Sheet>
    ));
    if (isKept) await work.add([{ type: "photo", sha256: photo.sha256, item }], { photo, what: t("Photo") });
  };

  return (
    <>
      <button type="button" onClick={addNote}>
        {t("Add a note")}
      </button>
      <button type="button" onClick={() => camera.current?.click()}>
        {t("Add a photo")}
      </button>
      <input
        ref={camera}
        type="file"
        accept="image/*"
        hidden
        onChange={(event) => addPhoto(event.currentTarget)}
      />
    </>
  );
}
