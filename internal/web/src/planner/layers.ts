import { inScenario, type Theme } from "../map/style";
import { classedZones, plainZones, unassessedZones } from "../map/zones";
import type { Layer, Scenario, Study } from "../model";
import { param } from "../state";

/** The layers that a planner chooses from, by hazard. */
const offered = {
  tsunami: ["inundation", "velocity", "arrival", "design_zone", "debris"],
  earthquake: ["surface_pga", "kh", "liquefaction"],
};

const tints: Record<string, string> = { design_zone: "#3b62c4", debris: "#8a4b12" };

/** The scenario that the URL names, or else the first. */
export const chosenScenario = (scenarios: Scenario[]) =>
  scenarios.find((s) => s.name === param("scenario")) ?? scenarios[0];

/** A layer that was not drawn for a scenario is not offered, since a blank map would look safe. */
export function layersOf(study: Study, scenario: Scenario): Layer[] {
  return offered[scenario.hazard].flatMap((name) =>
    study.layers.filter((layer) => layer.name === name && layer.scenarios?.includes(scenario.name)),
  );
}

export function hazardThemes(study: Study, scenario: Scenario, layer: Layer): Theme[] {
  const filter = inScenario(scenario.name);
  const zones = layer.breaks
    ? classedZones(layer, filter)
    : plainZones(layer.name, filter, tints[layer.name] ?? "#555");
  return [
    zones,
    unassessedZones(study, scenario.name, layer.name === "liquefaction" ? "liquefaction_unknown" : undefined),
  ];
}
