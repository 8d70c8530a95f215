/** The map's style is a pure function of the view: each view hands over a list of themes. */
import type { Geometry } from "geojson";
import type { ExpressionSpecification, LayerSpecification, SourceSpecification, StyleSpecification } from "maplibre-gl";
import type { ComponentChildren } from "preact";
import { address } from "../api";
import type { Study } from "../model";

export interface LegendEntry {
  key: ComponentChildren;
  text: string;
}

/** Something drawn over the terrain, with the part of the legend that explains it. */
export interface Theme {
  layers: LayerSpecification[];
  sources?: Record<string, SourceSpecification>;
  legend?: { title: string; entries: LegendEntry[]; note?: string };
}

export interface Settings {
  base_map?: string;
  base_map_credit?: string;
}

/** Whether a layer was drawn for a scenario. */
export const drawn = (study: Study, name: string, scenario: string) =>
  study.layers.some((layer) => layer.name === name && layer.scenarios?.includes(scenario));

/** A layer of the run's vector tiles. */
export const tiled = (name: string) => ({ source: "run", "source-layer": name });

export const shape = (type: "Point" | "LineString" | "Polygon"): ExpressionSpecification => [
  "in",
  ["geometry-type"],
  ["literal", [type, `Multi${type}`]],
];

/** A feature that names no scenario holds for all. */
export const inScenario = (name: string): ExpressionSpecification => [
  "==",
  ["coalesce", ["get", "scenario"], name],
  name,
];

/** A line with a pale edge, which shows on any colour. */
export function casedLine(id: string, geometry: Geometry, colour: string, width: number): Theme {
  const layout = { "line-cap": "round", "line-join": "round" } as const;
  return {
    sources: { [id]: { type: "geojson", data: geometry } },
    layers: [
      { id: `${id}-edge`, type: "line", source: id, layout, paint: { "line-color": "#fff", "line-width": width + 3 } },
      { id, type: "line", source: id, layout, paint: { "line-color": colour, "line-width": width } },
    ],
  };
}

/** Heights above sea level and their tints, pale so that the hazard's colours stand out. */
const tints: [number, string][] = [
  [-12000, "rgba(126,165,194,0)"], // the tiles mark missing terrain by a depth greater than any sea's
  [-11000, "#7ea5c2"],
  [-200, "#8fb4ce"],
  [-50, "#a5c6db"],
  [-15, "#bdd8e7"],
  [-0.05, "#d9ebf2"],
  [0.05, "#f3f1e7"],
  [15, "#ece8d8"],
  [60, "#ddd5bd"],
  [300, "#c6b99c"],
  [2000, "#ab9f8b"],
];

function tileJSON(study: Study, suffix: string, query: Record<string, string | boolean> = {}): string {
  const path = address(`tiles/${encodeURIComponent(study.study)}${suffix}`, { ...query, run: study.run });
  return new URL(path, document.baseURI).href;
}

function ground(study: Study, settings: Settings): Theme {
  const tiles = settings.base_map;
  const stops = tints.flatMap(([height, tint]) => [study.sea_level_m + height, tint]);
  return {
    sources: {
      run: { type: "vector", url: tileJSON(study, ".json", study.view === "evacuation" ? { view: "evacuation" } : {}) },
      heights: { type: "raster-dem", url: tileJSON(study, "/terrain.json"), encoding: "terrarium", tileSize: 256 },
      slopes: {
        type: "raster-dem",
        url: tileJSON(study, "/terrain.json", { fill: true }),
        encoding: "terrarium",
        tileSize: 256,
      },
      ...(tiles && { base: { type: "raster", tiles: [tiles], tileSize: 256, maxzoom: 19 } }),
    },
    layers: [
      ...(tiles ? [{ id: "base", type: "raster", source: "base" } as const] : []),
      {
        id: "heights",
        type: "color-relief",
        source: "heights",
        paint: {
          "color-relief-color": ["interpolate", ["linear"], ["elevation"], ...stops],
          "color-relief-opacity": tiles ? 0.3 : 1,
        },
      },
      {
        id: "slopes",
        type: "hillshade",
        source: "slopes",
        paint: {
          "hillshade-exaggeration": 0.6,
          "hillshade-shadow-color": "#55606b",
          "hillshade-accent-color": "#7b8590",
        },
      },
    ],
  };
}

export const coastline: Theme = {
  layers: [
    { id: "coastline", type: "line", ...tiled("coastline"), paint: { "line-color": "#33566e", "line-width": 1 } },
  ],
};

export function mapStyle(study: Study, settings: Settings, themes: Theme[]): StyleSpecification {
  const all = [ground(study, settings), ...themes];
  return {
    version: 8,
    transition: { duration: 0 },
    sources: Object.assign({}, ...all.map((theme) => theme.sources)),
    layers: all.flatMap((theme) => theme.layers),
  };
}
