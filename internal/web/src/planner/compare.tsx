/** A second map beside the first, of another scenario or of another run. */
import { load, route } from "../api";
import { checkTitle } from "../asset/checks";
import { number, ordinal, t } from "../i18n";
import { loadRuns } from "../manage/runs";
import type { Check, Risk, Study } from "../model";
import { go, param } from "../state";
import { type Option, Section, Select } from "../ui/controls";
import { RiskBadge } from "../ui/risk";
import { Await } from "../ui/states";
import { runText } from "./about";
import { type Subject, subjectsOf } from "./layers";

export interface Other {
  key: string;
  title: string;
  study: Study;
  scenario: Subject;
}

/** What a scenario can be set beside. A scenario's name cannot hold "@", which marks a run. */
export function othersOf(study: Study, scenario: Subject): Other[] {
  const scenarios = subjectsOf(study)
    .filter((s) => s.hazard === scenario.hazard && s.name !== scenario.name)
    .map((s) => ({ key: s.name, title: s.title, study, scenario: s }));
  const runs = (loadRuns(study).data?.runs ?? []).flatMap((run) => {
    const same = run.scenarios.some((s) => s.name === scenario.name && s.hazard === scenario.hazard);
    return same && run.run !== study.run ? [{ key: `@${run.run}`, title: runText(run), study: run, scenario }] : [];
  });
  return [...scenarios, ...runs];
}

export function CompareWith({ others }: { others: Other[] }) {
  if (others.length === 0) return null;
  return (
    <Select
      name="compare"
      label={t("compare.with")}
      value={others.find((other) => other.key === param("compare"))?.key ?? ""}
      options={[["", t("compare.nothing")], ...others.map((other): Option => [other.key, other.title])]}
      onChange={(compare) => go({ compare })}
    />
  );
}

type Outcome = Pick<Check, "status" | "ratio"> | null;

interface Difference {
  id: string;
  name: string;
  change: "added" | "removed" | "changed";
  risk_before?: Risk;
  risk_after?: Risk;
  checks?: (Pick<Check, "name" | "part" | "scenario"> & { before: Outcome; after: Outcome })[];
}

const listed = 50;

function outcomeText(outcome: Outcome): string {
  if (!outcome) return "—";
  return typeof outcome.ratio === "number" ? number(outcome.ratio, 2) : t(`status.${outcome.status}`);
}

function Changed({ asset }: { asset: Difference }) {
  const check = asset.checks?.find((c) => c.before?.status !== c.after?.status) ?? asset.checks?.[0];
  return (
    <li data-change={asset.change}>
      <button
        type="button"
        class="plain grow"
        disabled={asset.change === "removed"}
        onClick={() => go({ asset: asset.id, point: null })}
      >
        <b>
          <bdi>{asset.id}</bdi>
        </b>{" "}
        <bdi>{asset.name}</bdi>
        <span class="row">
          {asset.risk_before ? <RiskBadge risk={asset.risk_before} /> : t("compare.absent")}
          {t("compare.arrow")}
          {asset.risk_after ? <RiskBadge risk={asset.risk_after} /> : t("compare.absent")}
        </span>
        {check && (
          <small>
            {t("compare.check", {
              check: checkTitle(check),
              before: outcomeText(check.before),
              after: outcomeText(check.after),
            })}
          </small>
        )}
      </button>
    </li>
  );
}

/** The assets that differ from another run to this one, those whose risk changed first. */
export function Differences({ study, before }: { study: Study; before: Study }) {
  const answer = load<{ assets: Difference[] | null; unchanged_assets: number }>(
    route(study, "/comparison", { before: before.run }),
  );
  return (
    <Section title={t("compare.changes", { before: ordinal(before.run), after: ordinal(study.run) })}>
      <Await answer={answer}>
        {({ assets, unchanged_assets: unchanged }) => (
          <>
            <p class="muted">{t("compare.counts", { changed: assets?.length ?? 0, unchanged })}</p>
            <ul class="list">
              {assets?.slice(0, listed).map((asset) => (
                <Changed key={asset.id} asset={asset} />
              ))}
            </ul>
            {assets && assets.length > listed && (
              <p class="muted">{t("assets.range", { from: 1, to: listed, total: assets.length })}</p>
            )}
          </>
        )}
      </Await>
    </Section>
  );
}
