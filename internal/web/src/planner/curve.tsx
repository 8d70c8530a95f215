import { loadDocument } from "../api";
import { NotAssessed } from "../asset/hazards";
import { t } from "../i18n";
import type { Study } from "../model";
import { Chart, type Point } from "../ui/chart";
import { Notice } from "../ui/states";

/** How often each depth is exceeded, with the 16th and 84th percentiles. */
export interface Curve {
  depth_m: number[];
  annual_rate: number[];
  annual_rate_low?: number[];
  annual_rate_high?: number[];
  lower_bound?: boolean;
  not_assessed?: string;
}

export const loadProbabilistic = (study: Study) =>
  loadDocument<{ illustrative?: boolean; lower_bound?: boolean; return_periods_years: number[] }>(
    study,
    "probabilistic",
  );

export function Caveats({ study, lowerBound }: { study: Study; lowerBound?: boolean }) {
  const { illustrative, lower_bound: least } = loadProbabilistic(study).data ?? {};
  return (
    <>
      {(lowerBound || least) && <Notice tone="warning">{t("curve.lower_bound")}</Notice>}
      {illustrative && <p class="muted">{t("curve.illustrative")}</p>}
    </>
  );
}

/** The curve as a planner reads it: the depth to expect, by return period. */
export function HazardCurve({ study, curve }: { study: Study; curve: Curve }) {
  if (curve.not_assessed) return <NotAssessed reason={curve.not_assessed} />;
  const line = (rates: number[] = []) =>
    rates.flatMap((rate, i): Point[] => (rate > 0 ? [[1 / rate, curve.depth_m[i] ?? null]] : []));
  const mean = line(curve.annual_rate);
  return (
    <>
      {mean.length > 0 ? (
        <Chart
          title={t("curve.title")}
          x={{ title: t("curve.return_period"), log: true }}
          y={{ title: t("curve.depth"), zero: true }}
          series={[
            { title: t("curve.mean"), colour: "#3b62c4", points: mean },
            { title: t("curve.spread"), colour: "#7f97d6", points: line(curve.annual_rate_low), dashed: true },
            { colour: "#7f97d6", points: line(curve.annual_rate_high), dashed: true },
          ]}
        />
      ) : (
        <Notice>{t("curve.dry")}</Notice>
      )}
      <Caveats study={study} lowerBound={curve.lower_bound} />
    </>
  );
}
