import { capital, dot, measure, number, phrase, t } from "../i18n";
import { reveal } from "../map/camera";
import { Facts, Section, Stat } from "../ui/controls";
import { Empty, Notice } from "../ui/states";
import type { Refuge, Report } from "./model";
import { mostUnused, RefugeMark, refugesOf, SiteMark } from "./themes";

/** People are spread over cells, so counts have fractions. Part of a person still counts as one. */
export const people = (count: number) => number(count > 0.01 ? Math.max(Math.round(count), 1) : 0, 0);

export function Timing({ report }: { report: Report }) {
  if (!report.arrival_known) return <Notice tone="warning">{t("emergency.arrival_unknown")}</Notice>;
  const minutes = (seconds?: number | null) =>
    measure(Math.floor((seconds ?? report.first_arrival_s ?? 0) / 60), "min");
  const times = {
    arrival: minutes(),
    half: minutes(report.median_arrival_s),
    delay: measure(report.delay_s / 60, "min"),
  };
  return <p>{t(times.half === times.arrival ? "emergency.timing" : "emergency.timing_spread", times)}</p>;
}

export function Outcome({ report, speed }: { report: Report; speed: number }) {
  const totals = report.totals.find((total) => total.speed_m_s === speed);
  if (!totals) return null;
  const count = (value: number) => value > 0.01 && people(value);
  return (
    <Section title={t("emergency.who")}>
      <Timing report={report} />
      {report.people > 0 ? (
        <>
          <div class="stats">
            <Stat label={t("emergency.in_zone")} value={people(report.people - totals.outside)} />
            {report.arrival_known ? (
              <Stat
                name="stranded"
                tone={totals.cannot_make_it > 0.01 ? "danger" : undefined}
                label={t("emergency.stranded")}
                value={people(totals.cannot_make_it)}
              />
            ) : (
              <Stat name="stranded" label={t("emergency.stranded")} value={t("risk.unknown")} />
            )}
          </div>
          <Facts
            rows={[
              [t("emergency.reach_dry_ground"), count(totals.reach_dry_ground)],
              [t("emergency.reach_refuge"), count(totals.reach_refuge)],
              [t("emergency.too_late"), count(totals.too_late)],
              [t("emergency.refuge_full"), count(totals.refuge_full)],
              [t("emergency.no_route"), count(totals.no_route)],
              [t("status.not_assessed"), count(totals.not_assessed)],
              [t("emergency.longest"), totals.longest_minutes > 0 && measure(Math.ceil(totals.longest_minutes), "min")],
            ]}
          />
          {report.saved_is_upper_bound && <Notice tone="warning">{t("emergency.upper_bound")}</Notice>}
        </>
      ) : (
        <Notice>{t("emergency.no_people")}</Notice>
      )}
    </Section>
  );
}

export function refugeStatus(refuge: Partial<Refuge>): string {
  const floor = refuge.in_use && refuge.lowest_safe_floor;
  return [
    refuge.status && t(`refuge.${refuge.status}`),
    refuge.provisional && t("refuge.provisional"),
    floor && t("refuge.floor", { floor }),
  ]
    .filter(Boolean)
    .join(dot());
}

const occupancy = ({ people: sent, capacity }: Refuge) =>
  typeof capacity === "number"
    ? t("refuge.holds", { people: people(sent), capacity })
    : t("refuge.holds_unknown", { people: people(sent) });

export function Refuges({ report }: { report: Report }) {
  const refuges = refugesOf(report);
  const used = refuges.filter((refuge) => refuge.in_use).length;
  const row = (refuge: Refuge, index: number) => (
    <li key={refuge.id} data-refuge={refuge.id}>
      <RefugeMark refuge={refuge} index={index} />
      <button type="button" class="plain grow" onClick={() => reveal([[refuge.lon, refuge.lat]], 16)}>
        <bdi>{refuge.name || refuge.id}</bdi>
        <small>{refugeStatus(refuge)}</small>
        {refuge.in_use ? (
          <small>{occupancy(refuge)}</small>
        ) : (
          refuge.reasons?.map((reason) => <small dir="auto">{capital(phrase(reason))}</small>)
        )}
      </button>
    </li>
  );
  return (
    <Section title={t("emergency.refuges")}>
      {used > 0 ? (
        <ul class="list">{refuges.slice(0, used).map(row)}</ul>
      ) : (
        <Empty icon="pin" title={t("emergency.no_refuge")}>
          {t("emergency.no_refuge_detail")}
        </Empty>
      )}
      {refuges.length > used && (
        <details class="more">
          <summary>{t("emergency.unused", { count: refuges.length - used })}</summary>
          <ul class="list">{refuges.slice(used, used + mostUnused).map(row)}</ul>
          {refuges.length > used + mostUnused && <p class="muted">{t("emergency.unused_rest")}</p>}
        </details>
      )}
    </Section>
  );
}

export function Proposals({
  report,
  shown,
  onShow,
}: {
  report: Report;
  shown: boolean;
  onShow: (shown: boolean) => void;
}) {
  const sites = report.siting?.sites ?? [];
  if (!report.siting) return null;
  return (
    <Section title={t("emergency.proposals")}>
      {sites.length === 0 ? (
        <p class="muted">{t("emergency.no_proposal")}</p>
      ) : (
        <label class="tick">
          <input
            type="checkbox"
            name="sites"
            checked={shown}
            onChange={(event) => onShow(event.currentTarget.checked)}
          />
          {t("emergency.show_proposals", { people: people(report.siting.people_saved) })}
        </label>
      )}
      <ul class="list">
        {sites.map((site) => (
          <li key={site.rank} data-site={site.rank}>
            <SiteMark site={site} />
            <button type="button" class="plain grow" onClick={() => reveal([[site.lon, site.lat]], 16)}>
              <bdi>{(site.kind === "building" && site.name) || t(`site.${site.kind}`)}</bdi>
              <small>{t("site.saves", { people: people(site.people_saved), capacity: site.capacity })}</small>
            </button>
          </li>
        ))}
      </ul>
    </Section>
  );
}
