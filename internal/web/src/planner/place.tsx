import { load, route } from "../api";
import { HazardList } from "../asset/hazards";
import { measure, number, t } from "../i18n";
import type { Hazards, Study } from "../model";
import type { Position } from "../state";
import { Section } from "../ui/controls";
import { Panel } from "../ui/panel";
import { Await } from "../ui/states";
import { type Curve, HazardCurve } from "./curve";
import type { Subject } from "./layers";
import { loadProfile, ProfileChart } from "./profile";

interface Place extends Hazards {
  ground_m: number | null;
}

export const coordinates = ([lon, lat]: Position) =>
  [
    t(lat < 0 ? "place.south" : "place.north", { degrees: number(Math.abs(lat), 5) }),
    t(lon < 0 ? "place.west" : "place.east", { degrees: number(Math.abs(lon), 5) }),
  ].join(t("list.comma"));

/** The hazard at any place: the chosen scenario first, with the profile through it, and then the others. */
export function PlacePanel({ study, scenario, point }: { study: Study; scenario: Subject; point: Position }) {
  const place = load<Place>(route(study, "/hazard", { lon: point[0], lat: point[1] }));
  const profile = loadProfile(study, point);
  const curve = study.documents.includes("probabilistic") && (
    <Section title={t("curve.title")}>
      <Await answer={load<Curve>(route(study, "/hazard-curve", { lon: point[0], lat: point[1] }))}>
        {(data) => <HazardCurve study={study} curve={data} />}
      </Await>
    </Section>
  );
  return (
    <Panel title={t("place.title")} subtitle={coordinates(point)}>
      <Await answer={place}>
        {(hazards) => (
          <>
            {scenario.probabilistic ? curve : <HazardList hazards={hazards} scenarios={[scenario]} />}
            {hazards.ground_m !== null && (
              <Section title={t("profile.title")}>
                <p class="muted">{t("place.ground", { height: measure(hazards.ground_m, "m", 1) })}</p>
                <Await answer={profile}>{(data) => <ProfileChart profile={data} scenario={scenario.name} />}</Await>
              </Section>
            )}
            {!scenario.probabilistic && curve}
            <HazardList hazards={hazards} scenarios={study.scenarios.filter((s) => s.name !== scenario.name)} />
          </>
        )}
      </Await>
    </Panel>
  );
}
