import { capital, date, dot, ordinal, phrase, t } from "../i18n";
import type { Study } from "../model";
import { Notice } from "../ui/states";

/** The run's warnings, which bear on everything that the map shows. */
export function Warnings({ study }: { study: Study }) {
  if (study.warnings.length === 0) return null;
  return (
    <Notice tone="warning">
      <details>
        <summary>{t("study.warnings", { count: study.warnings.length })}</summary>
        <ul class="bullets">
          {study.warnings.map((warning) => (
            <li dir="auto">{capital(phrase(warning))}</li>
          ))}
        </ul>
      </details>
    </Notice>
  );
}

export const runText = (study: Study) => t("study.run", { run: ordinal(study.run), date: date(study.created_at) });

export function About({ study }: { study: Study }) {
  return (
    <footer class="stack muted">
      <Warnings study={study} />
      {study.description && <p dir="auto">{study.description}</p>}
      <p>{t("study.caveat")}</p>
      <p>
        {runText(study)}
        {dot()}
        <a href="app/notices.txt">{t("study.notices")}</a>
      </p>
    </footer>
  );
}
