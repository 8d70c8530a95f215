import { useState } from "preact/hooks";
import { address, load, reload, send, studyPath } from "../api";
import { date, number, ordinal, t } from "../i18n";
import { risks, type Study } from "../model";
import { go } from "../state";
import { useAction } from "../ui/action";
import { Confirm } from "../ui/controls";
import { RiskSymbol } from "../ui/risk";
import { Await, Failure } from "../ui/states";

export const loadRuns = (study: Study) => load<{ runs: Study[] }>(`${studyPath(study.study)}/runs`);

interface Change {
  question: string;
  answer: string;
  method: string;
  url: string;
}

function Row({ run, ask }: { run: Study; ask: (change: Change) => void }) {
  const url = `${studyPath(run.study)}/runs/${run.run}`;
  const values = { run: ordinal(run.run) };
  const publish = {
    question: t("runs.publish_question", values),
    answer: t("runs.publish"),
    method: "POST",
    url: `${url}/publish`,
  };
  const remove = { question: t("runs.delete_question", values), answer: t("action.delete"), method: "DELETE", url };
  return (
    <tr data-run={run.run} aria-current={run.published}>
      <th scope="row">{values.run}</th>
      <td>{date(run.created_at)}</td>
      <td>
        <div class="row">
          {risks.map(
            (risk) =>
              !!run.risks[risk] && (
                <span class="risk" title={t(`risk.${risk}`)}>
                  <RiskSymbol risk={risk} />
                  <span class="unseen">{t(`risk.${risk}`)}</span>
                  {number(run.risks[risk])}
                </span>
              ),
          )}
        </div>
      </td>
      <td>
        {run.published ? (
          <b>{t("runs.published")}</b>
        ) : (
          <div class="row">
            <button type="button" name="view" onClick={() => go({ view: "planner", run: run.run })}>
              {t("runs.view")}
            </button>
            <button type="button" name="publish" onClick={() => ask(publish)}>
              {publish.answer}
            </button>
            <button type="button" name="delete" class="danger" onClick={() => ask(remove)}>
              {remove.answer}
            </button>
          </div>
        )}
      </td>
    </tr>
  );
}

export function Runs({ study }: { study: Study }) {
  const [asked, ask] = useState<Change>();
  const [keep, setKeep] = useState("3");
  const action = useAction();
  const make = ({ method, url }: Change) =>
    action.run(async () => {
      await send(method, url);
      go({ run: null });
      reload();
    });
  const prune = (event: Event) => {
    event.preventDefault();
    const url = address(`${studyPath(study.study)}/runs`, { keep });
    ask({
      question: t("runs.prune_question", { keep: Number(keep) }),
      answer: t("action.delete"),
      method: "DELETE",
      url,
    });
  };
  return (
    <section class="card">
      <h2>{t("runs.title")}</h2>
      <Await answer={loadRuns(study)}>
        {({ runs }) => (
          <div class="sideways">
            <table class="runs">
              <thead>
                <tr>
                  <th scope="col">{t("runs.run")}</th>
                  <th scope="col">{t("runs.made")}</th>
                  <th scope="col">{t("assets.risk_legend")}</th>
                  <td />
                </tr>
              </thead>
              <tbody>
                {runs.map((run) => (
                  <Row key={run.run} run={run} ask={ask} />
                ))}
              </tbody>
            </table>
          </div>
        )}
      </Await>
      {action.error && <Failure error={action.error} />}
      <form class="row" onSubmit={prune}>
        <label class="row">
          {t("runs.keep")}
          <input
            class="short"
            name="keep"
            type="number"
            min="1"
            required
            value={keep}
            onInput={(event) => setKeep(event.currentTarget.value)}
          />
        </label>
        <button type="submit" name="prune" class="danger" disabled={action.busy}>
          {t("runs.prune")}
        </button>
      </form>
      {asked && (
        <Confirm
          question={asked.question}
          answer={asked.answer}
          onConfirm={() => make(asked)}
          onClose={() => ask(undefined)}
        />
      )}
    </section>
  );
}
