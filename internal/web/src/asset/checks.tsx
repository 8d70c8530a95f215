import { capital, dot, measure, named, number, phrase, scenarioTitle, t } from "../i18n";
import type { Check, Scenario, Status, Verdict } from "../model";
import { Facts, Phrases } from "../ui/controls";
import { Icon, type IconName } from "../ui/icon";

const icons: Record<Status, IconName> = {
  fail: "close",
  not_assessed: "question",
  pass: "check",
  not_applicable: "minus",
};
const worstFirst = Object.keys(icons);

export const checkTitle = (check: Pick<Check, "name" | "part">) =>
  capital(named("check", check.name)) + (check.part ? dot() + phrase(check.part) : "");

/** A failing ratio never rounds to 1.00. */
export const ratioText = ({ ratio, status }: Check) =>
  ratio === null ? "" : number(status === "fail" ? Math.max(ratio, 1.01) : ratio, ratio < 100 ? 2 : 0);

const same = (a: Check, b: Check) => a.name === b.name && a.part === b.part && a.scenario === b.scenario;

function Row({ check, was }: { check: Check; was?: Check }) {
  const before = was && (ratioText(was) || t(`status.${was.status}`));
  const now = ratioText(check) || t(`status.${check.status}`);
  return (
    <details class="check" data-status={check.status} data-check={check.name}>
      <summary>
        <span class="status" role="img" aria-label={t(`status.${check.status}`)}>
          <Icon name={icons[check.status]} />
        </span>
        <span class="grow">{checkTitle(check)}</span>
        {before && before !== now && <del>{before}</del>}
        {check.ratio !== null && (
          <span class="meter">
            <i style={{ width: `${Math.min(check.ratio / 1.5, 1) * 100}%` }} />
          </span>
        )}
        <span class="ratio">{now}</span>
      </summary>
      {check.reason && <p dir="auto">{capital(phrase(check.reason))}</p>}
      <Facts
        rows={[
          [t("check.clause"), <bdi>{phrase(check.clause)}</bdi>],
          [t("check.demand"), check.demand !== null && measure(check.demand, check.unit)],
          [t("check.capacity"), check.capacity !== null && measure(check.capacity, check.unit)],
        ]}
      />
      {check.screening && <p class="muted">{t("check.screening")}</p>}
      {check.assumptions && (
        <>
          <h5>{t("check.assumptions")}</h5>
          <Phrases texts={check.assumptions} />
        </>
      )}
    </details>
  );
}

const bySeverity = (a: Check, b: Check) =>
  worstFirst.indexOf(a.status) - worstFirst.indexOf(b.status) || (b.ratio ?? 0) - (a.ratio ?? 0);

/** Checks by scenario, the governing one first. Beyond the first few, those that raise no concern are folded away. */
export function Checks({ verdict, scenarios, before }: { verdict: Verdict; scenarios: Scenario[]; before?: Check[] }) {
  const row = (check: Check) => <Row check={check} was={before?.find((other) => same(other, check))} />;
  const sorted = [...verdict.checks].sort(bySeverity);
  const governing = verdict.governing_check ? [verdict.governing_check] : [];
  return [...new Set([...governing, ...sorted].map((check) => check.scenario))].map((scenario) => {
    const own = sorted.filter((check) => check.scenario === scenario);
    const shown = Math.max(3, own.filter((check) => check.status === "fail" || check.status === "not_assessed").length);
    const cut = own.length > shown + 1 ? shown : own.length;
    return (
      <section key={scenario} class="checks" data-scenario={scenario}>
        <h3>{scenarioTitle(scenarios, scenario)}</h3>
        {own.slice(0, cut).map(row)}
        {cut < own.length && (
          <details class="more">
            <summary>{t("check.more", { count: own.length - cut })}</summary>
            {own.slice(cut).map(row)}
          </details>
        )}
      </section>
    );
  });
}
