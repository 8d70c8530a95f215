import { capital, dot, measure, named, number, t } from "../i18n";
import { RiskBadge } from "../ui/risk";
import { money, type Retrofit } from "./model";

/** One piece of work: what it is, what it costs and saves, and the risk that it leaves. */
export function RetrofitSummary({ retrofit, currency }: { retrofit: Retrofit; currency: string }) {
  const { size, benefit_cost_ratio: ratio } = retrofit;
  return (
    <>
      <span class="row">
        <span class="grow">
          <bdi>{capital(named("retrofit", retrofit.option))}</bdi>
          {!!size && ` (${measure(size, retrofit.size_unit)})`}
        </span>
        <RiskBadge risk={retrofit.risk_before} />
        {t("compare.arrow")}
        <RiskBadge risk={retrofit.risk} />
      </span>
      <small>
        {[
          t(retrofit.cost_basis === "share_of_value" ? "plan.costs_assumed" : "plan.costs", {
            cost: money(retrofit.cost, currency),
          }),
          t("plan.avoids", { loss: money(retrofit.annual_loss_avoided, currency) }),
          ratio !== null && t("plan.ratio", { ratio: number(ratio, 2) }),
          t(retrofit.harmful ? "plan.harmful" : retrofit.meets_grade ? "plan.meets_grade" : "plan.misses_grade"),
        ]
          .filter(Boolean)
          .join(dot())}
      </small>
    </>
  );
}
