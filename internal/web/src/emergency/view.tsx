import { useState } from "preact/hooks";
import { load, route } from "../api";
import { measure, named, scenarioTitle, t } from "../i18n";
import { placePin } from "../map/labels";
import { MapPane, pickPoint } from "../map/pane";
import { casedLine, coastline } from "../map/style";
import type { Study } from "../model";
import { About } from "../planner/about";
import { go, numberParam, param, pickedPoint } from "../state";
import { Choice, Select } from "../ui/controls";
import { Icon } from "../ui/icon";
import { Await, Empty, Notice } from "../ui/states";
import type { Report } from "./model";
import { loadWalk, RoutePanel } from "./route";
import { Sheet } from "./sheet";
import { Outcome, Proposals, Refuges } from "./summary";
import { type Plan, planLayers, planPins, planThemes } from "./themes";

function chosenPlan(study: Study, reports: Report[]): Plan | undefined {
  const report = reports.find((r) => r.scenario === param("scenario")) ?? reports[0];
  if (!report) return undefined;
  const layers = planLayers(study, report);
  return {
    study,
    report,
    speed: report.totals.find((total) => total.speed_m_s === numberParam("speed"))?.speed_m_s ?? report.speed_m_s,
    layer: layers.find((name) => name === param("layer")) ?? layers[0],
    proposals: param("sites") === "1" && !!report.siting?.sites?.length,
  };
}

const paces = { 0.89: "impaired", 1.1: "slow", 1.52: "fast", 1.79: "run" } as const;

function speedTitle(speed: number): string {
  const pace = paces[speed as keyof typeof paces];
  return pace ? `${t(`pace.${pace}`)} (${measure(speed, "m/s")})` : measure(speed, "m/s");
}

function Locate() {
  const [failed, setFailed] = useState(false);
  const locate = () =>
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => pickPoint([coords.longitude, coords.latitude]),
      () => setFailed(true),
      { enableHighAccuracy: true, timeout: 20000 },
    );
  return (
    <>
      <button type="button" name="locate" class="grow" onClick={locate}>
        <Icon name="locate" />
        {t("emergency.locate")}
      </button>
      {failed && <Notice tone="warning">{t("emergency.locate_failed")}</Notice>}
    </>
  );
}

function Controls({ plan, reports }: { plan: Plan; reports: Report[] }) {
  const { study, report, speed, layer } = plan;
  return (
    <>
      <div class="stack">
        <p class="muted">{t("emergency.hint")}</p>
        <div class="row">
          <Locate />
          <button type="button" name="sheet" onClick={() => go({ sheet: 1, point: null })}>
            <Icon name="print" />
            {t("sheet.open")}
          </button>
        </div>
        <Select
          name="scenario"
          label={t("planner.scenario")}
          value={report.scenario}
          options={reports.map((r) => [r.scenario, scenarioTitle(study.scenarios, r.scenario)])}
          onChange={(scenario) => go({ scenario })}
        />
        <Select
          name="speed"
          label={t("emergency.speed")}
          value={String(speed)}
          options={report.totals.map((total) => [String(total.speed_m_s), speedTitle(total.speed_m_s)])}
          onChange={(value) => go({ speed: value })}
        />
        {layer && (
          <Choice
            name="layer"
            label={t("planner.layer")}
            value={layer}
            options={planLayers(study, report).map((name) => [name, named("layer", name)])}
            onChange={(name) => go({ layer: name })}
          />
        )}
      </div>
      <Outcome report={report} speed={speed} />
      <Refuges report={report} />
      <Proposals report={report} shown={plan.proposals} onShow={(shown) => go({ sites: shown ? 1 : null })} />
    </>
  );
}

export function EmergencyView({ study }: { study: Study }) {
  const assessed = study.scenarios.some((scenario) => scenario.hazard === "tsunami");
  const reports = assessed ? load<Report[]>(route(study, "/evacuation/summary")) : { data: [] };
  const plan = reports.data && chosenPlan(study, reports.data);
  if (plan && param("sheet")) return <Sheet plan={plan} />;

  const point = plan ? pickedPoint() : null;
  const walk = plan && loadWalk(plan, point).data;
  const way =
    walk && walk.distance_m > 0 ? [casedLine("route", walk.route, walk.in_time ? "#0b5fff" : "#17242f", 4)] : [];
  const nothing = (
    <Empty icon="walk" title={t("emergency.none")}>
      {t("emergency.none_remedy")}
    </Empty>
  );
  return (
    <main>
      <aside class="side" aria-label={t("view.emergency")}>
        <div class="scroll">
          <Await answer={reports}>{(all) => (plan ? <Controls plan={plan} reports={all} /> : nothing)}</Await>
          <About study={study} />
        </div>
      </aside>
      <div class="maps">
        <MapPane
          study={study}
          themes={plan ? [...planThemes(plan), ...way] : [coastline]}
          pins={[...(plan ? planPins(plan) : []), ...placePin(point)]}
        />
      </div>
      {plan && point && <RoutePanel plan={plan} point={point} />}
    </main>
  );
}
