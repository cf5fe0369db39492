/** The words for why a tag must be tested, and for what will settle it. */
import type { ProcedureVersion, Run } from "../store/shapes.ts";
import { lacksRepair, type Need } from "../work/needs.ts";
import { FAILURE_MODES } from "./labels.ts";
import { day, inLanguage, type Phrase, t } from "./translate.ts";

type Procedures = Map<string, ProcedureVersion>;

const CAUSES: Record<Exclude<Need["cause"], "failure">, Phrase> = {
  partner: "Due at once: its redundant partner {tag} has failed.",
  "other-channel": "Due at once: one of its channels has failed.",
  replaced: "Due at once: the device was replaced.",
  "re-ranged": "Due at once: the range or scaling was changed.",
  "tighter-limit": "Due at once: a limit was tightened.",
  instrument: "Due at once: it was tested with an instrument since found out of tolerance.",
  unseen: "Due at once: its last test could not be carried out.",
  "failed-test": "Due at once: its last test failed.",
};

/** One line, for a list. */
export function headlineOf(need: Need): string {
  if (need.cause !== "failure")
    return t(CAUSES[need.cause] ?? "Due at once.", { tag: need.partner?.name ?? "" });
  if (need.failure?.awaits_approval) return t("Failed. Its retest awaits approval.");
  if (lacksRepair(need)) return t("Failed. No repair has been logged.");
  return need.procedures.length ? t("Failed. It has been repaired, and needs a retest.") : t("Failed.");
}

/** What was found, in the tag itself or in its partner. */
export function findingOf({ failure, partner }: Need): string {
  const found = failure ?? partner;
  if (!found) return "";
  return t("{mode}, found {day}.", {
    mode: t(FAILURE_MODES[found.mode] ?? "Other"),
    day: day(found.found_on),
  });
}

/** The procedure's title, with the choices that must be made in it. */
function runWords({ procedure, is_full, conditions }: Run, procedures: Procedures): string {
  const definition = procedures.get(procedure)?.definition;
  if (!definition) return procedure;
  const choices = definition.steps.flatMap(({ options = [] }) => {
    const mustBeFull = is_full && options.some(({ partial }) => partial);
    return options.filter(({ id, partial }) => conditions.includes(id) || (mustBeFull && !partial));
  });
  const title = t("“{title}”", { title: inLanguage(definition.title) });
  const chosen = choices.map((option) => inLanguage(option.title).toLowerCase()).join(", ");
  return chosen ? `${title} (${chosen})` : title;
}

/** What will settle it; blank if that goes without saying. */
export function remedyOf({ failure, runs }: Need, procedures: Procedures): string {
  const tests = runs
    .map((choice) => choice.map((run) => runWords(run, procedures)).join(` ${t("or")} `))
    .join(`, ${t("and also")} `);
  if (!failure)
    return tests && t("Look for the same fault here. It takes an approved pass of {tests}.", { tests });
  if (!failure.cleared_by)
    return t("It counts as failed until its repair is logged and a passing test is approved.");
  if (failure.awaits_approval) return "";
  if (!tests) return t("No test can show that this fault is gone. The office closes it on evidence.");
  return failure.state === "needs-repair"
    ? t("First the repair must be logged in the office. Then an approved pass of {tests} clears it.", {
        tests,
      })
    : t("An approved pass of {tests} clears it.", { tests });
}
