/** A tag's failures and the tests that are due at once, each with what will settle it. */
import type { Draft, Tag } from "../store/shapes.ts";
import { findingOf, headlineOf, remedyOf } from "../words/needs.ts";
import { t } from "../words/translate.ts";
import { currentProcedures } from "../work/jobs.ts";
import { hasUnsentFailure, lacksRepair, type Need, needsOf } from "../work/needs.ts";
import { useTablet } from "./context.ts";

function Notice({ need }: { need: Need }) {
  const procedures = currentProcedures(useTablet().settings.procedures ?? []);
  return (
    <p class={need.failure ? "notice bad" : "notice doubt"}>
      <strong>{`${need.failure ? "✗" : "△"} ${headlineOf(need)}`}</strong> <span>{findingOf(need)}</span>{" "}
      <span>{remedyOf(need, procedures)}</span>
    </p>
  );
}

function UnsentFailure({ tag }: { tag: Tag }) {
  return hasUnsentFailure(tag, useTablet().records) ? (
    <p class="notice bad">
      <strong>✗ {t("A failure of this tag has not been sent yet.")}</strong>{" "}
      <span>{t("If it is dangerous, a pass clears nothing until the repair is logged in the office.")}</span>
    </p>
  ) : null;
}

export function Needs({ tag }: { tag: Tag }) {
  return (
    <>
      <UnsentFailure tag={tag} />
      {needsOf(tag).map((need, n) => (
        <Notice key={n} need={need} />
      ))}
    </>
  );
}

/** By the tag as it is now, so the warning goes once the office has logged the repair. */
export function NeedsInTest({ draft }: { draft: Draft }) {
  const { tags, settings } = useTablet();
  const tag = tags.find(({ id }) => id === draft.tag.id);
  if (!tag || draft.amends || draft.entries.some(({ type }) => type === "repair")) return null;
  const procedures = currentProcedures(settings.procedures ?? []);
  return (
    <>
      <UnsentFailure tag={tag} />
      {needsOf(tag).map((need, n) =>
        lacksRepair(need) ? (
          <p key={n} class="notice bad">
            <strong>✗ {t("A pass clears nothing until the repair is logged.")}</strong>{" "}
            <span>{findingOf(need)}</span> <span>{remedyOf(need, procedures)}</span>{" "}
            <span>{t("If you repair it during this test, log that here and repeat the steps.")}</span>
          </p>
        ) : (
          <Notice key={n} need={need} />
        ),
      )}
    </>
  );
}
