import { load, route } from "../api";
import { named, t } from "../i18n";
import type { Study } from "../model";
import { go } from "../state";
import { Chart } from "../ui/chart";
import { Facts, Phrases, Section, Stat } from "../ui/controls";
import { Await, Notice } from "../ui/states";
import { days, type LossReport, money, type Total } from "./model";

const listed = 10;

export const hasLoss = (study: Study) => study.documents.includes("loss");
export const loadLoss = (study: Study) => load<LossReport>(hasLoss(study) && route(study, "/loss"));

/** An expected loss with its parts by hazard. One that is known only in part is a least value. */
export function LossTotals(props: {
  total: Total;
  hazards: Record<string, Total>;
  currency: string;
  partial: boolean;
}) {
  const { total, currency } = props;
  const least = (text: string, value: number | null) =>
    props.partial && value !== null ? t("loss.at_least", { amount: text }) : text;
  return (
    <div class="stack">
      <div class="stats">
        <Stat
          name="loss"
          label={t("loss.annual")}
          value={least(money(total.annual_loss, currency), total.annual_loss)}
        />
        <Stat label={t("loss.downtime")} value={least(days(total.annual_downtime_days), total.annual_downtime_days)} />
      </div>
      <Facts
        rows={Object.entries(props.hazards).map(([hazard, part]) => [
          named("hazard", hazard),
          money(part.annual_loss, currency),
        ])}
      />
    </div>
  );
}

const open = (asset: string) => () => go({ asset, point: null, tab: "loss" });

function Report({ report }: { report: LossReport }) {
  const { currency, incomplete_assets: incomplete } = report;
  const ranked = (report.assets ?? [])
    .filter((asset) => asset.annual_loss)
    .sort((a, b) => (b.annual_loss ?? 0) - (a.annual_loss ?? 0));
  return (
    <>
      <LossTotals total={report} hazards={report.hazards} currency={currency} partial={incomplete > 0} />
      {incomplete > 0 && <Notice tone="warning">{t("loss.incomplete", { count: incomplete })}</Notice>}
      {ranked.length > 0 && report.exceedance && (
        <Chart
          title={t("loss.exceedance")}
          x={{ title: t("curve.return_period"), log: true }}
          y={{ title: t("loss.exceedance"), zero: true }}
          series={[
            { colour: "#b3261e", fill: "foot", points: report.exceedance.map((p) => [p.return_period_years, p.loss]) },
          ]}
        />
      )}
      {ranked.length > 0 && (
        <Section title={t("loss.greatest")}>
          <ul class="list">
            {ranked.slice(0, listed).map(({ asset, annual_loss: loss, status }) => (
              <li key={asset}>
                <button type="button" class="plain grow" onClick={open(asset)}>
                  <b>
                    <bdi>{asset}</bdi>
                  </b>
                </button>
                {status === "partial" ? t("loss.at_least", { amount: money(loss, currency) }) : money(loss, currency)}
              </li>
            ))}
          </ul>
        </Section>
      )}
      {!!report.missing_data?.length && (
        <Section title={t("loss.missing")}>
          <ul class="list">
            {report.missing_data.slice(0, listed).map(({ asset, name, reasons }) => (
              <li key={asset}>
                <div class="grow">
                  <button type="button" class="plain" onClick={open(asset)}>
                    <b>
                      <bdi>{asset}</bdi>
                    </b>{" "}
                    <bdi>{name}</bdi>
                  </button>
                  <Phrases texts={reasons} />
                </div>
              </li>
            ))}
          </ul>
        </Section>
      )}
      <details class="more">
        <summary>{t("check.assumptions")}</summary>
        <Phrases texts={report.assumptions} />
      </details>
    </>
  );
}

export function LossPane({ study }: { study: Study }) {
  return <Await answer={loadLoss(study)}>{(report) => <Report report={report} />}</Await>;
}
