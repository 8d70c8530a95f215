/** The layers of zones, with their colours. Each ramp changes steadily in lightness, so it reads in grey too. */
import type { ExpressionSpecification } from "maplibre-gl";
import { named, number, t } from "../i18n";
import type { Layer, Study } from "../model";
import { Swatch } from "./legend";
import { drawn, inScenario, type Theme, tiled } from "./style";

const blues = ["#a5d0f5", "#6fa8e6", "#5079d1", "#4a4aab", "#3b1f70"];
const purples = ["#f3d3ee", "#dba0dd", "#b26bc8", "#7e3fa6", "#421a6e"];
const browns = ["#fdf0c4", "#f3cd8a", "#d69d58", "#a56a33", "#5f3a17"];
const reversed = (ramp: string[]) => [...ramp].reverse();

const ramps: Record<string, string[]> = {
  inundation: blues,
  velocity: purples,
  arrival: reversed(purples),
  surface_pga: browns,
  kh: browns,
  liquefaction: ["#cfe5e0", "#f3cd8a", "#c4823f", "#5f3a17"],
};

/** So many colours, evenly spaced along a ramp. */
export function sample(ramp: string[], count: number): string[] {
  const channel = (stop: number, at: number) => Number.parseInt(ramp[stop]?.slice(at, at + 2) ?? "00", 16);
  return Array.from({ length: count }, (_, i) => {
    const place = count > 1 ? (i / (count - 1)) * (ramp.length - 1) : (ramp.length - 1) / 2;
    const [below, above] = [Math.floor(place), Math.min(Math.ceil(place), ramp.length - 1)];
    const mixed = [1, 3, 5].map((at) =>
      Math.round(channel(below, at) + (channel(above, at) - channel(below, at)) * (place - below)),
    );
    return `rgb(${mixed.join()})`;
  });
}

export const byClass = (colours: string[]) =>
  [
    "match",
    ["get", "class"],
    ...colours.flatMap((colour, i) => [i, colour]),
    "#888",
  ] as unknown as ExpressionSpecification;

/** People count a wave's arrival in minutes. */
const inMinutes = (layer: Layer): Layer =>
  layer.unit === "s" ? { ...layer, unit: "min", breaks: layer.breaks?.map((seconds) => seconds / 60) } : layer;

function classText(breaks: number[], i: number): string {
  const [from = 0, to] = [breaks[i], breaks[i + 1]];
  return to === undefined ? t("zones.or_more", { from }) : t("zones.between", { from: number(from), to: number(to) });
}

const layerTitle = (layer: Layer) => named("layer", layer.name) + (layer.unit ? ` (${named("unit", layer.unit)})` : "");

/** A layer of classes between breaks. */
export function classedZones(layer: Layer, filter: ExpressionSpecification, given?: string[]): Theme {
  const breaks = inMinutes(layer).breaks ?? [];
  const colours = given ?? sample(ramps[layer.name] ?? blues, breaks.length);
  return {
    layers: [
      {
        id: `zones-${layer.name}`,
        type: "fill",
        ...tiled(layer.name),
        filter,
        paint: { "fill-color": byClass(colours), "fill-opacity": 0.78 },
      },
    ],
    legend: {
      title: layerTitle(inMinutes(layer)),
      entries: colours.map((colour, i) => ({
        key: <Swatch colour={`color-mix(in srgb, ${colour} 78%, #f3f1e7)`} />,
        text: layer.name === "liquefaction" ? named("liquefaction", String(i)) : classText(breaks, i),
      })),
    },
  };
}

/** A layer whose zones are all alike. */
export function plainZones(name: string, filter: ExpressionSpecification, colour: string, opacity = 0.35): Theme {
  return {
    layers: [
      {
        id: `zones-${name}`,
        type: "fill",
        ...tiled(name),
        filter,
        paint: { "fill-color": colour, "fill-opacity": opacity },
      },
      { id: `edges-${name}`, type: "line", ...tiled(name), filter, paint: { "line-color": colour, "line-width": 1.5 } },
    ],
    legend: {
      title: named("layer", name),
      entries: [{ key: <Swatch colour={`color-mix(in srgb, ${colour} 45%, white)`} />, text: named("within", name) }],
    },
  };
}

/** Where a scenario has no answer. It is hatched, so that it never looks like ground that is safe. */
export function unassessedZones(study: Study, scenario: string, name = "not_assessed"): Theme {
  return drawn(study, name, scenario) ? hatchedZones(name, inScenario(scenario)) : { layers: [] };
}

export function hatchedZones(name: string, filter: ExpressionSpecification): Theme {
  return {
    layers: [{ id: name, type: "fill", ...tiled(name), filter, paint: { "fill-pattern": "hatch" } }],
    legend: { title: "", entries: [{ key: <i class="swatch hatched" />, text: t("status.not_assessed") }] },
  };
}
