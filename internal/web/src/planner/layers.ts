import type { ExpressionSpecification } from "maplibre-gl";
import { ordinal, scenarioTitle, t } from "../i18n";
import { inScenario, type Theme } from "../map/style";
import { classedZones, hatchedZones, plainZones, unassessedZones } from "../map/zones";
import type { Layer, Scenario, Study } from "../model";
import { loadProbabilistic } from "./curve";

/** What a planner can map: a scenario, or the depth at a return period from all tsunami sources together. */
export interface Subject extends Scenario {
  title: string;
  probabilistic?: boolean;
}

export function subjectsOf(study: Study): Subject[] {
  const periods = loadProbabilistic(study).data?.return_periods_years ?? [];
  return [
    ...study.scenarios.map((scenario) => ({ ...scenario, title: scenarioTitle(study.scenarios, scenario.name) })),
    ...periods.map(
      (years): Subject => ({
        name: `${years}.years`, // no scenario's name has a dot
        hazard: "tsunami",
        return_period_years: years,
        title: t("planner.all_sources", { years: ordinal(years) }),
        probabilistic: true,
      }),
    ),
  ];
}

/** The layers that a planner chooses from, by hazard. */
const offered = {
  tsunami: ["inundation", "velocity", "arrival", "design_zone", "debris"],
  earthquake: ["surface_pga", "kh", "liquefaction"],
};

const tints: Record<string, string> = { design_zone: "#3b62c4", debris: "#8a4b12" };

/** Layers by the name of their choice. One that was not drawn is not offered, since a blank map would look safe. */
export function layersOf(study: Study, subject: Subject): Map<string, Layer> {
  const find = (name: string) =>
    subject.probabilistic
      ? study.layers.filter((layer) => name === "inundation" && layer.name === "probabilistic_depth")
      : study.layers.filter((layer) => layer.name === name && layer.scenarios?.includes(subject.name));
  return new Map(offered[subject.hazard].flatMap((name) => find(name).map((layer) => [name, layer] as const)));
}

export function hazardThemes(study: Study, subject: Subject, layer: Layer): Theme[] {
  if (subject.probabilistic) {
    const period: ExpressionSpecification = ["==", ["get", "return_period_years"], subject.return_period_years ?? 0];
    const gaps = study.layers.filter(({ name }) => name === "probabilistic_unknown");
    return [classedZones(layer, period), ...gaps.map(({ name }) => hatchedZones(name, period))];
  }
  const filter = inScenario(subject.name);
  return [
    layer.breaks ? classedZones(layer, filter) : plainZones(layer.name, filter, tints[layer.name] ?? "#555"),
    unassessedZones(study, subject.name, layer.name === "liquefaction" ? "liquefaction_unknown" : undefined),
  ];
}
