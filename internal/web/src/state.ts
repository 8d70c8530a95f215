/** The view lives in the URL's fragment, so that it can be bookmarked and sent to a colleague. */
import { computed, type ReadonlySignal, signal } from "@preact/signals";

export type Position = [lon: number, lat: number];

type Key =
  | "study"
  | "run"
  | "view"
  | "lang"
  | "map"
  | "asset"
  | "point"
  | "scenario"
  | "layer"
  | "compare"
  | "frame"
  | "film"
  | "speed"
  | "sites"
  | "sheet"
  | "tab"
  | "pane"
  | "set"
  | "q"
  | "risk"
  | "kind"
  | "sort"
  | "page"
  | "budget"
  | "first"
  | "edit";

export type Changes = Partial<Record<Key, string | number | null>>;

const read = () => new URLSearchParams(location.hash.slice(1));
const params = signal(read());
addEventListener("hashchange", () => {
  params.value = read();
});

// One signal for each key, so that moving the map does not redraw what reads only the others.
const values = new Map<Key, ReadonlySignal<string | null>>();

/** A value of the URL. A component that reads it is drawn again when it changes. */
export function param(key: Key): string | null {
  const value = values.get(key) ?? computed(() => params.value.get(key));
  values.set(key, value);
  return value.value;
}

/** Numbers parted by commas, or null unless there are just so many. */
export function numbers(text: string | null, count: number): number[] | null {
  const parts = text ? text.split(",").map(Number) : [];
  return parts.length === count && parts.every(Number.isFinite) ? parts : null;
}

export function numberParam(key: Key): number | null {
  const value = numbers(param(key), 1)?.[0];
  return value !== undefined && value >= 0 ? value : null;
}

export function pickedPoint(): Position | null {
  const [lon, lat] = numbers(param("point"), 2) ?? [];
  return lon !== undefined && lat !== undefined && Math.abs(lat) <= 90 ? [lon, lat] : null;
}

function changed(changes: Changes): URLSearchParams {
  const next = new URLSearchParams(params.peek());
  if ("asset" in changes && changes.asset !== next.get("asset")) next.delete("set"); // a trial belongs to one asset
  for (const [key, value] of Object.entries(changes)) {
    if (value === null || value === "") next.delete(key);
    else next.set(key, String(value));
  }
  return next;
}

const fragment = (next: URLSearchParams) => `#${next.toString().replaceAll("%2C", ",").replaceAll("%3A", ":")}`;

// Browsers limit how often a page may rewrite its URL, so a run of small changes is recorded at its end.
let pending = 0;

function record() {
  clearTimeout(pending);
  pending = 0;
  history.replaceState(null, "", fragment(params.peek()));
}

/** Changes the view as a step that the Back button undoes. */
export function go(changes: Changes) {
  const next = changed(changes);
  if (pending) record();
  if (fragment(next) !== location.hash) history.pushState(null, "", fragment(next));
  params.value = next;
}

/** Changes the view in place, as a slider or a drag does. */
export function adjust(changes: Changes) {
  params.value = changed(changes);
  clearTimeout(pending);
  pending = setTimeout(record, 200);
}

/** Opens a study afresh, keeping only the language and the view. */
export function openStudy(study: string) {
  const kept = ["lang", "view"];
  const dropped = [...params.peek().keys()].filter((key) => !kept.includes(key));
  go({ ...Object.fromEntries(dropped.map((key) => [key, null])), study });
}
