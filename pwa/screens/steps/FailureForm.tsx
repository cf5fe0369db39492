/** A failure seen outside a test. */
import type { FailureReport } from "../../store/shapes.ts";
import { FAILURE_CLASSES, FAILURE_MODES, FOUND_BY } from "../../words/labels.ts";
import { type Phrase, t } from "../../words/translate.ts";
import { Footer } from "./Footer.tsx";
import { RemarkButtons, Remarks } from "./Remarks.tsx";
import { Discard, obstacleTo } from "./Summary.tsx";
import { useWork } from "./work.ts";

export function FailureForm() {
  const work = useWork();
  const { report, tag, amends } = work.editor.draft;
  if (!report) return null;
  const change = (changed: Partial<FailureReport>) =>
    work.editor.scribble({ report: { ...report, ...changed } });
  const choice = (key: "mode" | "class" | "found_by", label: string, options: Record<string, Phrase>) => (
    <label>
      {label}
      <select value={report[key]} onChange={(event) => change({ [key]: event.currentTarget.value })}>
        {Object.entries(options).map(([value, phrase]) => (
          <option key={value} value={value}>
            {t(phrase)}
          </option>
        ))}
      </select>
    </label>
  );
  const channels = [tag.parameters.channels ?? []].flat();
  const obstacle = obstacleTo(work.editor.draft, null);
  return (
    <>
      <div class="body">
        <h1>{t("Report a failure")}</h1>
        {amends && <p class="notice busy written">{t("Amending: {reason}", { reason: amends.reason })}</p>}
        <p>
          {t(
            "If it is dangerous, tell the control room at once. This report may reach the office much later.",
          )}
        </p>
        <label>
          {t("What did you see?")}
          <textarea
            rows={3}
            maxLength={4000}
            value={report.text}
            onInput={(event) => change({ text: event.currentTarget.value })}
          />
        </label>
        {choice("mode", t("Failure mode"), FAILURE_MODES)}
        {choice("class", t("Your view of it; a supervisor confirms"), FAILURE_CLASSES)}
        {choice("found_by", t("How was it found?"), FOUND_BY)}
        {channels.length > 1 && (
          <label>
            {t("Channel")}
            <select
              value={report.channel ?? 0}
              onChange={(event) => change({ channel: Number(event.currentTarget.value) || null })}
            >
              {[t("All channels"), ...channels].map((name, n) => (
                <option key={name} value={n}>
                  {name}
                </option>
              ))}
            </select>
          </label>
        )}
        <Remarks />
        <div class="tools">
          <RemarkButtons />
          <Discard />
        </div>
        {obstacle && <p class="muted">{obstacle}</p>}
      </div>
      <Footer place="summary" next={t("Sign")} onNext={obstacle ? null : undefined} />
    </>
  );
}
