import { dot, measure, scenarioTitle, t } from "../i18n";
import { LegendGroups } from "../map/legend";
import { MapPane } from "../map/pane";
import { runText } from "../planner/about";
import { go } from "../state";
import { Icon } from "../ui/icon";
import { refugeStatus, Timing } from "./summary";
import { type Plan, planPins, planThemes, RefugeMark, refugesOf } from "./themes";

function NorthArrow() {
  return (
    <div class="north" role="img" aria-label={t("sheet.north")}>
      <b>{t("sheet.north_letter")}</b>
      <svg viewBox="0 0 20 30" aria-hidden="true">
        <path d="M10 1l8 27-8-7z" fill="#fff" stroke="currentcolor" />
        <path d="M10 1L2 28l8-7z" fill="currentcolor" stroke="currentcolor" />
      </svg>
    </div>
  );
}

/** An A4 page of the evacuation map, the same on the screen and on paper. */
export function Sheet({ plan }: { plan: Plan }) {
  const { study, report, speed } = plan;
  const themes = planThemes(plan);
  const refuges = refugesOf(report).filter((refuge) => refuge.in_use);
  return (
    <main class="page">
      <div class="row sheet-tools">
        <button type="button" name="print" class="primary" onClick={() => print()}>
          <Icon name="print" />
          {t("sheet.print")}
        </button>
        <button type="button" onClick={() => go({ sheet: null })}>
          {t("action.back")}
        </button>
        <span class="muted">{t("sheet.hint")}</span>
      </div>
      <article class="sheet">
        <header>
          <h2>
            {t("sheet.title")}: <bdi>{study.title}</bdi>
          </h2>
          <p>
            {scenarioTitle(study.scenarios, report.scenario)}
            {dot()}
            {t("sheet.speed", { speed: measure(speed, "m/s") })}
          </p>
        </header>
        <div class="maps">
          <MapPane printed study={study} themes={themes} pins={planPins(plan)} onPick={() => {}} />
          <NorthArrow />
        </div>
        <aside>
          <Timing report={report} />
          <LegendGroups themes={themes} />
          {refuges.length > 0 && <h4>{t("emergency.refuges")}</h4>}
          <ul class="list">
            {refuges.map((refuge, i) => (
              <li key={refuge.id}>
                <RefugeMark refuge={refuge} index={i} />
                <span>
                  <bdi>{refuge.name || refuge.id}</bdi>
                  <small>{refugeStatus(refuge)}</small>
                </span>
              </li>
            ))}
          </ul>
        </aside>
        <footer class="muted">
          {t("sheet.caveat")}
          {dot()}
          {runText(study)}
          {dot()}
          <bdi>portrisk {study.program_version}</bdi>
        </footer>
      </article>
    </main>
  );
}
