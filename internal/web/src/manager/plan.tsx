import { load, route, useSteady } from "../api";
import { number, percent, t } from "../i18n";
import type { Study } from "../model";
import { adjust, go, numberParam, param } from "../state";
import { Chart } from "../ui/chart";
import { NumberInput, Section, Stat, useDraft } from "../ui/controls";
import { Await, Empty, Notice } from "../ui/states";
import { money, type RetrofitPlan } from "./model";
import { RetrofitSummary } from "./retrofit";

/** The best plan for the URL's budget, or for the greatest that is of use. */
export const usePlan = (study: Study, wanted: boolean) =>
  useSteady(
    load<RetrofitPlan>(
      wanted && route(study, "/retrofits", { budget: numberParam("budget"), safety_first: param("first") === "1" }),
    ),
  );

function Budget({ plan }: { plan: RetrofitPlan }) {
  const [budget, setBudget] = useDraft(numberParam("budget") ?? plan.greatest_useful_budget, (value) =>
    adjust({ budget: value }),
  );
  const step = 10 ** Math.max(Math.floor(Math.log10(plan.greatest_useful_budget / 50)), 0);
  const label = plan.currency ? t("plan.budget_in", { currency: plan.currency }) : t("plan.budget");
  return (
    <div class="stack">
      <div class="settings budget">
        <NumberInput
          name="budget-figure"
          label={<b>{label}</b>}
          value={Math.ceil(budget)}
          least={0}
          onChange={(value) => Number.isNaN(value) || setBudget(value)}
        />
      </div>
      <input
        type="range"
        name="budget"
        aria-label={label}
        aria-valuetext={money(budget, plan.currency)}
        step={step}
        max={Math.ceil(plan.greatest_useful_budget / step) * step}
        value={Math.ceil(budget / step) * step}
        onInput={(event) => setBudget(event.currentTarget.valueAsNumber)}
      />
      <label class="tick">
        <input
          type="checkbox"
          name="first"
          checked={param("first") === "1"}
          onChange={(event) => go({ first: event.currentTarget.checked ? 1 : null })}
        />
        {t("plan.safety_first")}
      </label>
    </div>
  );
}

function Outcome({ plan }: { plan: RetrofitPlan }) {
  const { currency, benefit_cost_ratio: ratio } = plan;
  const selected = plan.selected ?? [];
  return (
    <>
      <div class="stats" role="status">
        <Stat name="cost" label={t("plan.cost")} value={money(plan.total_cost, currency)} />
        <Stat name="avoided" tone="good" label={t("plan.avoided")} value={money(plan.annual_loss_avoided, currency)} />
        <Stat
          label={t("plan.benefit_cost", { years: plan.life_years, rate: percent(plan.discount_rate) })}
          value={ratio === null ? "—" : number(ratio, 2)}
        />
      </div>
      <Chart
        title={t("plan.avoided")}
        height={160}
        x={{ title: t("plan.budget"), zero: true }}
        y={{ title: t("plan.avoided"), zero: true }}
        marker={Math.min(plan.budget, plan.greatest_useful_budget)}
        series={[
          {
            colour: "#0b6e62",
            steps: true,
            fill: "foot",
            points: (plan.curve ?? []).map((p) => [p.budget, p.annual_loss_avoided]),
          },
        ]}
      />
      <Section title={t("plan.works", { count: selected.length })}>
        {selected.length === 0 && <p class="muted">{t("plan.nothing_fits")}</p>}
        <ul class="list">
          {selected.map((retrofit) => (
            <li key={retrofit.asset} data-work={retrofit.asset}>
              <button
                type="button"
                class="plain grow"
                onClick={() => go({ asset: retrofit.asset, point: null, tab: "loss" })}
              >
                <b>
                  <bdi>{retrofit.asset}</bdi> <bdi>{retrofit.asset_name}</bdi>
                </b>
                <RetrofitSummary retrofit={retrofit} currency={currency} />
              </button>
            </li>
          ))}
        </ul>
      </Section>
    </>
  );
}

export function PlanPane({ answer }: { answer: ReturnType<typeof usePlan> }) {
  const content = (plan: RetrofitPlan) => (
    <>
      {plan.greatest_useful_budget > 0 || param("first") ? (
        <>
          <Budget plan={plan} />
          <div class={answer.stale ? "stack stale" : "stack"} aria-busy={answer.stale}>
            <Outcome plan={plan} />
          </div>
        </>
      ) : (
        <Empty icon="gear" title={t("plan.none")}>
          {t("plan.none_remedy")}
        </Empty>
      )}
      {!!plan.unpriced_assets?.length && (
        <Notice tone="warning">
          {t("plan.unpriced", {
            count: plan.unpriced_assets.length,
            assets: plan.unpriced_assets.slice(0, 8).join(t("list.comma")),
          })}
        </Notice>
      )}
    </>
  );
  return <Await answer={answer}>{content}</Await>;
}
