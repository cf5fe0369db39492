/** Picking the reference instruments that were used. */

import { Badge } from "../../components/Badge.tsx";
import { useTablet } from "../../components/context.ts";
import { Sheet } from "../../components/Sheet.tsx";
import type { Instrument } from "../../evaluate/shapes.ts";
import { day, t } from "../../words/translate.ts";
import { dayOfTest, instrumentsOf, takesReadings } from "../../work/instruments.ts";
import { useWork } from "./work.ts";

function useExpiry(): (instrument: Instrument) => boolean {
  const today = dayOfTest(useWork().editor.draft, useTablet().now());
  return ({ valid_until }) => valid_until < today;
}

function Picker() {
  const { settings } = useTablet();
  const { editor, add } = useWork();
  const hasExpired = useExpiry();
  const used = instrumentsOf(editor.draft);
  // One that has left the register since it was picked can still be unpicked.
  const picked = used.map(({ instrument, ...rest }) => ({ ...rest, id: instrument }));
  const offered = new Map([...(settings.instruments ?? []), ...picked].map((each) => [each.id, each]));

  return (
    <>
      {[...offered.values()].map((each) => {
        const { id, name, serial, certificate, valid_until } = each;
        const isUsed = used.some(({ instrument }) => instrument === id);
        const toggle = () =>
          add([
            { type: "instrument", instrument: id, name, serial, certificate, valid_until, used: !isUsed },
          ]);
        return (
          <button key={id} type="button" class="row" aria-pressed={isUsed} onClick={toggle}>
            <span>
              {isUsed ? "☑" : "☐"} {name}
              <small>{`${serial} · ${t("valid until {day}", { day: day(valid_until) })}`}</small>
            </span>
            {hasExpired(each) && <Badge status={["Expired", "bad", "✗"]} />}
          </button>
        );
      })}
    </>
  );
}

export function InstrumentButton() {
  const { settings } = useTablet();
  const { editor, ask } = useWork();
  const { length } = instrumentsOf(editor.draft);
  if (!length && !settings.instruments?.length) return null;
  const pick = () =>
    ask((close) => (
      <Sheet title={t("Which instruments do you use?")} closing={t("Close")} onClose={() => close(null)}>
        <Picker />
      </Sheet>
    ));
  return (
    <button type="button" onClick={pick}>
      {t("Instruments: {n}", { n: length })}
    </button>
  );
}

export function InstrumentWarnings() {
  const expired = instrumentsOf(useWork().editor.draft).filter(useExpiry());
  return (
    <>
      {expired.map(({ instrument, name, valid_until }) => (
        <p key={instrument} class="notice bad">
          ✗ {t("{name} expired on {day}. The record will say so.", { name, day: day(valid_until) })}
        </p>
      ))}
    </>
  );
}

/** Before signing, which is the last chance to pick one. */
export function InstrumentReminder() {
  const { settings } = useTablet();
  const { draft } = useWork().editor;
  if (instrumentsOf(draft).length || !takesReadings(draft)) return null;
  return (
    <p class="notice doubt">
      {settings.instruments?.length
        ? t(
            "No reference instrument has been picked. Pick the ones that you used, or the record will be flagged.",
          )
        : t(
            "The register has no reference instruments, so the record will be flagged. Name yours in a note.",
          )}
    </p>
  );
}
