/** Steps that are answered without the keypad. */
import { useState } from "preact/hooks";
import { answerOf, FORCES } from "../../words/labels.ts";
import { inLanguage, moment, t } from "../../words/translate.ts";
import { forcesOf } from "../../work/forces.ts";
import type { StepPlace } from "../../work/places.ts";
import { answer, typingKey } from "./answering.ts";
import { Writing, written } from "./Writing.tsx";
import { useWork } from "./work.ts";

export function Choices({ place }: { place: StepPlace }) {
  const work = useWork();
  const given = place.attempt.values.value;
  const { kind, options } = place.item.step;
  const values = options?.map(({ id }) => id) ?? (kind === "check" ? ["yes", "no"] : ["done"]);
  const choose = async (value: string) => {
    // After a "no" the screen stays, to show what it means.
    if ((await answer(work, place, "value", value)) && value !== "no") work.goPast(place.key);
  };
  return (
    <div class="pair">
      {values.map((value) => (
        <button
          key={value}
          type="button"
          class="answer large"
          aria-pressed={given === value}
          onClick={() => choose(value)}
        >
          {answerOf(place.item, value)}
        </button>
      ))}
    </div>
  );
}

export function Words({ place }: { place: StepPlace }) {
  const work = useWork();
  const [problem, setProblem] = useState("");
  const key = typingKey(place, "value");
  const given = place.attempt.values.value ?? "";
  const isDate = place.item.step.kind === "date";
  const enter = async () => {
    const text = key in work.editor.draft.typing ? written(work.editor.draft, key) : given;
    const isSound = isDate ? /^2[0-9]{3}-[0-9]{2}-[0-9]{2}$/.test(text) : text !== "";
    setProblem(
      isSound
        ? ""
        : isDate
          ? t("Give a whole date, with the year in four digits.")
          : t("Write the answer first."),
    );
    if (isSound) await answer(work, place, "value", text);
  };
  return (
    <>
      {isDate ? (
        <label>
          {t("Date")}
          <input
            type="date"
            max="2999-12-31"
            defaultValue={work.editor.draft.typing[key] ?? given}
            onInput={(event) => work.editor.type(key, event.currentTarget.value)}
            onKeyDown={(event) => event.key === "Enter" && enter()}
          />
        </label>
      ) : (
        <Writing name={key} label={t("Answer")} initial={given} />
      )}
      {problem && (
        <p class="notice bad" role="alert">
          {problem}
        </p>
      )}
      {(!given || key in work.editor.draft.typing) && (
        <button type="button" class="primary answer" onClick={enter}>
          {t("Enter")}
        </button>
      )}
    </>
  );
}

export function ForceOn({ place: { item, key } }: { place: StepPlace }) {
  const work = useWork();
  const kind = item.step.force ?? "force";
  const force = forcesOf(work.editor.draft).find((each) => each.force === item.key);
  const logOn = async () => {
    const entry = {
      type: "force",
      force: item.key,
      kind,
      on: true,
      text: inLanguage(item.step.title),
    } as const;
    if (await work.add([entry])) work.goPast(key);
  };
  if (force?.on)
    return (
      <p class="notice doubt">{`⚠ ${t(FORCES[kind])}: ${t("on since {time}", { time: moment(force.at) })}`}</p>
    );
  return (
    <button type="button" class="answer large" onClick={logOn}>
      {t("Log as on")}: {t(FORCES[kind])}
    </button>
  );
}
