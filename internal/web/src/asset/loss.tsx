import { capital, named, number, percent, phrase, scenarioTitle, t } from "../i18n";
import { LossTotals, loadLoss } from "../manager/loss";
import type { AssetLoss, Retrofit } from "../manager/model";
import { RetrofitSummary } from "../manager/retrofit";
import type { Asset, Study } from "../model";
import { Facts, Phrases, Section } from "../ui/controls";
import { Notice } from "../ui/states";

interface Workings {
  loss?: AssetLoss;
  retrofits?: Retrofit[];
  reliability?: { scenario: string; not_assessed?: string; beta?: number; probability?: number }[];
}

const chance = (probability = 0) =>
  probability < 0.001 ? t("zones.below", { to: percent(0.001) }) : percent(probability);

/** What an asset is expected to cost, how likely it is to fail, and what would mend it. */
export function LossTab({ study, asset }: { study: Study; asset: Asset }) {
  const { loss, retrofits, reliability } = (asset.details ?? {}) as Workings;
  const currency = loadLoss(study).data?.currency ?? "";
  const hazards = loss?.hazards ?? {};
  const doubts = Object.entries(hazards).flatMap(([hazard, part]) =>
    [part.not_assessed, ...(part.caveats ?? [])].flatMap((text) =>
      text ? `${named("hazard", hazard)}: ${capital(phrase(text))}` : [],
    ),
  );
  return (
    <>
      {loss && (
        <div class="stack">
          <LossTotals total={loss} hazards={hazards} currency={currency} partial={loss.status === "partial"} />
          {loss.status === "no_value" && <Notice tone="warning">{t("loss.no_value")}</Notice>}
          <Phrases texts={doubts} />
        </div>
      )}
      {!!retrofits?.length && (
        <Section title={t("loss.options")}>
          <ul class="list">
            {retrofits.map((retrofit) => (
              <li key={retrofit.option}>
                <div class="grow">
                  <RetrofitSummary retrofit={retrofit} currency={currency} />
                </div>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {!!reliability?.length && (
        <Section title={t("loss.reliability")}>
          <Facts
            rows={reliability.map(({ scenario, beta, probability }) => [
              scenarioTitle(study.scenarios, scenario),
              beta === undefined
                ? t("status.not_assessed")
                : t("loss.beta", { chance: chance(probability), beta: number(beta, 2) }),
            ])}
          />
        </Section>
      )}
    </>
  );
}
