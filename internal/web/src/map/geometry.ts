import type { Geometry } from "geojson";
import type { Position } from "../state";

export type Bounds = [west: number, south: number, east: number, north: number];

export function vertices(geometry: Geometry): Position[] {
  if (geometry.type === "GeometryCollection") return geometry.geometries.flatMap(vertices);
  const flat = (geometry.coordinates as unknown[]).flat(3) as number[];
  return Array.from({ length: flat.length / 2 }, (_, i) => flat.slice(2 * i, 2 * i + 2) as Position);
}

/** The same meridian, written within half a turn of another. */
export const nearLongitude = (lon: number, other: number) => lon + 360 * Math.round((other - lon) / 360);

export function boundsOf(points: Position[]): Bounds {
  const together = points.map(([lon, lat]): Position => [nearLongitude(lon, points[0]?.[0] ?? lon), lat]);
  return together.reduce<Bounds>(
    ([west, south, east, north], [lon, lat]) => [
      Math.min(west, lon),
      Math.min(south, lat),
      Math.max(east, lon),
      Math.max(north, lat),
    ],
    [Infinity, Infinity, -Infinity, -Infinity],
  );
}

/** Where a shape's label belongs: halfway along a line, and at the centre of anything else. */
export function anchor(geometry: Geometry): Position {
  const points = vertices(geometry);
  if (geometry.type === "LineString") {
    const legs = points.slice(1).map((to, i) => {
      const from = points[i] ?? to;
      return { from, to, length: Math.hypot(to[0] - from[0], to[1] - from[1]) };
    });
    let left = legs.reduce((sum, leg) => sum + leg.length, 0) / 2;
    for (const { from, to, length } of legs) {
      if (left < length)
        return [from[0] + ((to[0] - from[0]) * left) / length, from[1] + ((to[1] - from[1]) * left) / length];
      left -= length;
    }
  }
  const [west, south, east, north] = boundsOf(points);
  return [(west + east) / 2, (south + north) / 2];
}

/** Moves a shape without turning it. */
export function shifted(geometry: Geometry, [east, north]: Position): Geometry {
  if (geometry.type === "GeometryCollection") {
    return { ...geometry, geometries: geometry.geometries.map((part) => shifted(part, [east, north])) };
  }
  const shift = (part: unknown[]): unknown[] =>
    typeof part[0] === "number"
      ? [part[0] + east, Number(part[1]) + north]
      : part.map((inner) => shift(inner as unknown[]));
  return { type: geometry.type, coordinates: shift(geometry.coordinates) } as Geometry;
}
