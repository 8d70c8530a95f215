import type { ExpressionSpecification, LayerSpecification } from "maplibre-gl";
import { t } from "../i18n";
import { risks, type Study } from "../model";
import { param } from "../state";
import { outline, RiskSymbol, riskSymbols } from "../ui/risk";
import { shape, type Theme, tiled } from "./style";

/** The layers that answer a click. */
export const assetLayers = ["asset-points", "asset-lines", "asset-areas"];

const risk: ExpressionSpecification = ["get", "risk"];
const unknown: ExpressionSpecification = ["==", risk, "unknown"];
const colour: ExpressionSpecification = [
  "match",
  risk,
  "severe",
  riskSymbols.severe.colour,
  "high",
  riskSymbols.high.colour,
  "moderate",
  riskSymbols.moderate.colour,
  "low",
  riskSymbols.low.colour,
  riskSymbols.unknown.colour,
];
const worstOnTop: ExpressionSpecification = ["match", risk, "severe", 4, "high", 3, "unknown", 2, "moderate", 1, 0];
const widening = (width: number): ExpressionSpecification => [
  "interpolate",
  ["linear"],
  ["zoom"],
  11,
  width,
  17,
  width + 5,
];

/** A town's buildings are drawn small and left unnamed from afar, so that the port's structures stand out. */
export const hasTown = (study: Study) => (study.kinds.building ?? 0) > 40;

/** A glow around some assets, to be drawn under them. */
export function haloLayers(id: string, assets: string[], colour: string): LayerSpecification[] {
  const chosen: ExpressionSpecification = ["in", ["get", "id"], ["literal", assets]];
  const layout = { "line-cap": "round", "line-join": "round" } as const;
  return [
    {
      id: `${id}-shapes`,
      type: "line",
      ...tiled("assets"),
      filter: chosen,
      layout,
      paint: { "line-color": colour, "line-width": widening(13) },
    },
    {
      id: `${id}-points`,
      type: "circle",
      ...tiled("assets"),
      filter: ["all", chosen, shape("Point")],
      paint: { "circle-color": colour, "circle-radius": 16 },
    },
  ];
}

/** The assets by risk, or those of them that a filter lets through. */
export function assetTheme(study: Study, only: ExpressionSpecification[] = []): Theme {
  if (study.asset_count === 0) return { layers: [] };
  const where = (...tests: ExpressionSpecification[]) => ({
    ...tiled("assets"),
    filter: ["all", ...only, ...tests] as ExpressionSpecification,
  });
  const round = { "line-cap": "round", "line-join": "round", "line-sort-key": worstOnTop } as const;
  const sized = (building: number, other: number): ExpressionSpecification => [
    "match",
    ["get", "kind"],
    "building",
    hasTown(study) ? building : other,
    other,
  ];
  return {
    layers: [
      ...haloLayers("picked", [param("asset") ?? ""], "#00b3ff"),
      {
        id: "asset-areas",
        type: "fill",
        ...where(shape("Polygon")),
        paint: { "fill-color": colour, "fill-outline-color": outline },
      },
      { id: "asset-hatch", type: "fill", ...where(shape("Polygon"), unknown), paint: { "fill-pattern": "hatch" } },
      {
        id: "asset-edges",
        type: "line",
        ...where(shape("LineString")),
        layout: round,
        paint: { "line-color": outline, "line-width": widening(5) },
      },
      {
        id: "asset-lines",
        type: "line",
        ...where(shape("LineString")),
        layout: round,
        paint: { "line-color": colour, "line-width": widening(3) },
      },
      {
        id: "asset-dashes",
        type: "line",
        ...where(shape("LineString"), unknown),
        paint: { "line-color": "#5a6772", "line-width": widening(3), "line-dasharray": [0.4, 0.8] },
      },
      {
        id: "asset-points",
        type: "symbol",
        ...where(shape("Point")),
        layout: {
          "icon-image": [
            "concat",
            ["match", ["get", "kind"], "building", hasTown(study) ? "small-" : "risk-", "risk-"],
            risk,
          ],
          "icon-size": [
            "interpolate",
            ["linear"],
            ["zoom"],
            11,
            sized(0.4, 0.7),
            14,
            sized(0.85, 0.95),
            17,
            sized(1.5, 1.15),
          ],
          "icon-allow-overlap": true,
          "icon-ignore-placement": true,
          "icon-padding": 0,
          "symbol-sort-key": worstOnTop,
        },
      },
    ],
    legend: {
      title: t("assets.risk_overall"),
      entries: risks.map((r) => ({
        key: <RiskSymbol risk={r} />,
        text: t(r === "unknown" ? "assets.unknown_legend" : `risk.${r}`),
      })),
    },
  };
}
