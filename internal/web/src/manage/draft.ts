/** An asset as an editor changes it: its inventory's columns as text, and its shape. */
import type { Geometry } from "geojson";
import { parseNumber } from "../i18n";
import type { AssetFeature } from "../model";
import type { Position } from "../state";

export type Columns = Record<string, string>;

export interface Draft {
  columns: Columns;
  geometry: Geometry | null;
}

export const ownColumns = ["id", "name", "kind", "section", "site", "grade", "value"] as const;

export function draftOf(feature?: AssetFeature): Draft {
  if (!feature) return { columns: { kind: "building" }, geometry: null };
  const asset = feature.properties;
  const cells = [...ownColumns.map((name) => [name, asset[name]]), ...Object.entries(asset.attributes ?? {})];
  return {
    columns: Object.fromEntries(
      cells.filter(([, value]) => value !== undefined).map(([name, value]) => [name, String(value)]),
    ),
    geometry: feature.geometry,
  };
}

export const sameShape = (a: Draft, b: Draft) => JSON.stringify(a.geometry) === JSON.stringify(b.geometry);

export const changedColumns = (from: Draft, to: Draft) =>
  Object.keys({ ...from.columns, ...to.columns }).filter(
    (name) => (from.columns[name] ?? "") !== (to.columns[name] ?? ""),
  );

/** Lays what one editor changed over another's version, keeping the rest of theirs. */
export function rebased(original: Draft, mine: Draft, theirs: Draft): Draft {
  const changes = changedColumns(original, mine).map((name) => [name, mine.columns[name] ?? ""]);
  return {
    columns: { ...theirs.columns, ...Object.fromEntries(changes) },
    geometry: sameShape(original, mine) ? theirs.geometry : mine.geometry,
  };
}

/** The server reads each cell as it would a table's, but knows only Latin digits. */
export function featureOf({ columns, geometry }: Draft) {
  const cell = (name: string, text: string) =>
    name !== "id" && name !== "name" && /[۰-۹٠-٩]/.test(text) && !Number.isNaN(parseNumber(text))
      ? parseNumber(text)
      : text;
  const filled = Object.entries(columns).filter(([, text]) => text.trim() !== "");
  return {
    type: "Feature",
    geometry,
    properties: Object.fromEntries(filled.map(([name, text]) => [name, cell(name, text)])),
  };
}

/** The shape that a run of clicks draws. */
export function drawnShape(points: Position[], closed: boolean): Geometry | null {
  const [first] = points;
  if (!first) return null;
  if (points.length === 1) return { type: "Point", coordinates: first };
  return closed && points.length > 2
    ? { type: "Polygon", coordinates: [[...points, first]] }
    : { type: "LineString", coordinates: points };
}
