/** The open maps look at one place, which the URL records as zoom, latitude and longitude. */
import { effect } from "@preact/signals";
import type { Map as MapLibre, MapOptions } from "maplibre-gl";
import { adjust, numbers, type Position, param } from "../state";
import { type Bounds, boundsOf } from "./geometry";

const maps = new Set<MapLibre>();
const fitting = { padding: 48, maxZoom: 15 };

function recorded() {
  const [zoom, lat, lon] = numbers(param("map"), 3) ?? [];
  if (zoom === undefined || lat === undefined || lon === undefined || Math.abs(lat) > 85) return null;
  return { zoom, center: [lon, lat] as Position };
}

function describe(map: MapLibre): string {
  const { lng, lat } = map.getCenter();
  return `${map.getZoom().toFixed(2)},${lat.toFixed(5)},${lng.toFixed(5)}`;
}

export const startingCamera = (home: Bounds): Partial<MapOptions> =>
  recorded() ?? { bounds: home, fitBoundsOptions: fitting };

export const fit = (map: MapLibre, bounds: Bounds) => map.fitBounds(bounds, { ...fitting, duration: 400 });

export function frameBounds(bounds: Bounds) {
  const [map] = maps;
  if (map) fit(map, bounds);
}

let following = false;
/** What was last asked to be seen, perhaps before its map was there. */
let awaited: Position[] = [];

/** Ties a map to the others and to the URL, until the function that it returns is called. */
export function link(map: MapLibre): () => void {
  maps.add(map);
  if (awaited.length > 0 && !recorded()) map.fitBounds(boundsOf(awaited), { ...fitting, animate: false });
  map.on("move", () => {
    if (following) return;
    following = true;
    for (const other of maps) if (other !== map) other.jumpTo({ center: map.getCenter(), zoom: map.getZoom() });
    following = false;
  });
  map.on("moveend", () => following || adjust({ map: describe(map) }));
  const stop = effect(() => {
    const camera = recorded();
    if (camera && param("map") !== describe(map)) map.jumpTo(camera);
  });
  return () => {
    stop();
    maps.delete(map);
    awaited = [];
  };
}

/** Brings points into view. If they are all in view already and large enough to tell apart, the map stays. */
export function reveal(points: Position[], leastZoom = 0) {
  const [map] = maps;
  awaited = points;
  if (!map || points.length === 0) return;
  map.resize(); // a panel may just have opened beside it
  const seen = map.getBounds();
  if (map.getZoom() < leastZoom || !points.every((point) => seen.contains(point))) {
    map.fitBounds(boundsOf(points), { ...fitting, maxZoom: Math.max(fitting.maxZoom, leastZoom), duration: 400 });
  }
}
