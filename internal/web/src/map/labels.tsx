/** Text on the map is HTML, so the browser shapes Persian with the bundled font and no glyph server is needed. */
import type { FilterSpecification, Map as MapLibre } from "maplibre-gl";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { dot, measure, t } from "../i18n";
import type { Risk } from "../model";
import { go, type Position, param } from "../state";
import { RiskSymbol } from "../ui/risk";
import { assetLayers } from "./assets";
import { anchor, boundsOf, nearLongitude, vertices } from "./geometry";

export interface Pin {
  at: Position;
  /** With it, the content is stretched from its north-west corner to this, its south-east. */
  to?: Position;
  content: ComponentChildren;
}

interface Label {
  id: string;
  name: string;
  risk: Risk;
  at: Position;
  point: boolean;
  extent: number;
}

const urgency: Risk[] = ["severe", "high", "unknown", "moderate", "low"];
const mostLabels = 60;
const buildingZoom = 17.5;

/** A port may lie across the 180th meridian, so a place is drawn on the copy of the world that is in view. */
const project = (map: MapLibre, [lon, lat]: Position) => map.project([nearLongitude(lon, map.getCenter().lng), lat]);

function useMoves(map: MapLibre) {
  const [, redraw] = useState({});
  useEffect(() => map.on("move", () => redraw({})).unsubscribe, [map]);
}

/** One label for each asset in view, the worst first, leaving out any that would cover another. */
function chooseLabels(map: MapLibre, town: boolean): Label[] {
  const layers = assetLayers.filter((id) => map.getLayer(id));
  if (layers.length === 0) return [];
  const filter: FilterSpecification | undefined =
    town && map.getZoom() < buildingZoom ? ["!=", ["get", "kind"], "building"] : undefined;
  const found = new Map<string, Label>();
  for (const { properties, geometry } of map.queryRenderedFeatures({ layers, filter })) {
    const { id, name, risk, count } = properties;
    const [west, south, east, north] = boundsOf(vertices(geometry));
    const extent = east - west + north - south;
    // A shape comes in one piece for each tile; the largest bears the label.
    if (!(count > 1) && extent > (found.get(id)?.extent ?? -1)) {
      found.set(id, { id, name, risk, at: anchor(geometry), point: extent === 0, extent });
    }
  }
  const placed: { label: Label; x: number; y: number }[] = [];
  const rank = (label: Label) => (label.id === param("asset") ? -1 : urgency.indexOf(label.risk));
  const worstFirst = [...found.values()].sort((a, b) => rank(a) - rank(b) || a.id.localeCompare(b.id));
  for (const label of worstFirst) {
    const { x, y } = project(map, label.at);
    const covers = (other: (typeof placed)[number]) =>
      Math.abs(other.y - y) < 26 && Math.abs(other.x - x) < 30 + 4 * (label.id.length + other.label.id.length);
    if (!placed.some(covers) && placed.push({ label, x, y }) === mostLabels) break;
  }
  return placed.map(({ label }) => label);
}

export function Labels({ map, pins, passive, town }: { map: MapLibre; pins: Pin[]; passive: boolean; town: boolean }) {
  const [labels, setLabels] = useState<Label[]>([]);
  useMoves(map);
  useEffect(() => map.on("idle", () => setLabels(chooseLabels(map, town))).unsubscribe, [map, town]);
  const place = (at: Position) => {
    const { x, y } = project(map, at);
    return { left: `${Math.round(x)}px`, top: `${Math.round(y)}px` };
  };
  const stretch = (at: Position, to: Position) => {
    const size = project(map, to).sub(project(map, at));
    return { ...place(at), width: `${size.x}px`, height: `${size.y}px` };
  };
  return (
    <div class={passive ? "labels passive" : "labels"}>
      {pins.map(({ at, to, content }) => (
        <div class={to ? "cover" : "pin"} style={to ? stretch(at, to) : place(at)}>
          {content}
        </div>
      ))}
      {labels.map(({ id, name, risk, at, point }) => (
        <button
          type="button"
          key={id}
          tabIndex={-1}
          class="label"
          style={place(at)}
          title={name + dot() + t(`risk.${risk}`)}
          data-asset={id}
          aria-pressed={id === param("asset")}
          onClick={() => go({ asset: id, point: null })}
        >
          {!point && <RiskSymbol risk={risk} />}
          <bdi>{id}</bdi>
        </button>
      ))}
    </div>
  );
}

export const placePin = (at: Position | null): Pin[] => (at ? [{ at, content: <i class="here" /> }] : []);

export function ScaleBar({ map, credit }: { map: MapLibre; credit?: string }) {
  useMoves(map);
  const longest = 120;
  const y = map.getContainer().clientHeight / 2;
  const reach = map.unproject([0, y]).distanceTo(map.unproject([longest, y]));
  const power = 10 ** Math.floor(Math.log10(reach));
  const metres = power * ([5, 2].find((factor) => factor * power <= reach) ?? 1);
  return (
    <div class="scale">
      {credit && <small dir="auto">{credit}</small>}
      <span style={{ width: `${(longest * metres) / reach}px` }}>
        {metres >= 1000 ? measure(metres / 1000, "km") : measure(metres, "m")}
      </span>
    </div>
  );
}
