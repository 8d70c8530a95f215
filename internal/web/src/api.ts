/** Talks to the server. Every address is relative, so the map works under any path prefix. */
import { type Signal, signal } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { Problem, Study } from "./model";

export class RequestError extends Error {
  /** The status is 0 if the server gave no answer. */
  constructor(
    readonly status: number,
    message: string,
    readonly problems: Problem[] = [],
  ) {
    super(message);
  }
}

type Query = Record<string, string | number | boolean | null | undefined>;

export function address(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== null && value !== undefined && value !== "");
  const search = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return search ? `${path}?${search}` : path;
}

export const studyPath = (name: string) => `api/v1/studies/${encodeURIComponent(name)}`;
export const assetPath = (id: string) => `/assets/${encodeURIComponent(id)}`;

/** A route of a study. It names the run, so that one page never mixes the results of two. */
export const route = (study: Study, path: string, query: Query = {}) =>
  address(studyPath(study.study) + path, { ...query, run: study.run });

export async function request<T>(url: string, init: RequestInit = {}): Promise<T> {
  let response: Response;
  let text: string;
  try {
    response = await fetch(url, { ...init, headers: { "X-Requested-With": "fetch", ...init.headers } });
    text = await response.text();
  } catch (error) {
    throw new RequestError(0, String(error));
  }
  let body: unknown = null;
  try {
    body = text ? JSON.parse(text) : null;
  } catch {
    throw new RequestError(response.status, `${response.status} ${response.statusText}`); // a proxy's page
  }
  if (response.ok) return body as T;
  const { error, problems } = (body ?? {}) as { error?: string; problems?: Problem[] };
  throw new RequestError(response.status, error ?? `${response.status} ${response.statusText}`, problems);
}

export const send = <T>(method: string, url: string, body?: unknown, headers: Record<string, string> = {}) =>
  request<T>(url, { method, headers: { "Content-Type": "application/json", ...headers }, body: JSON.stringify(body) });

/** An answer that is on its way while it has neither data nor an error. */
export interface Loaded<T> {
  data?: T;
  error?: RequestError;
  retry?: () => void;
}

const cacheSize = 300;
const cache = new Map<string, Signal<Loaded<unknown>>>();
const generation = signal(0);

function start(url: string, answer: Signal<Loaded<unknown>>) {
  const retry = () => {
    answer.value = {};
    start(url, answer);
  };
  request(url).then(
    (data) => {
      answer.value = { data };
    },
    (error: RequestError) => {
      answer.value = { error, retry };
    },
  );
}

/** Reads a route once, however many ask. A component that calls it is drawn again when the answer comes. */
export function load<T>(url: string | null | false | undefined): Loaded<T> {
  if (!url) return {};
  const key = `${generation.value} ${url}`;
  let answer = cache.get(key);
  if (!answer) {
    answer = signal({});
    start(url, answer);
  }
  cache.delete(key);
  cache.set(key, answer); // a Map keeps its order, so the first key is the least recently used
  if (cache.size > cacheSize) cache.delete(cache.keys().next().value ?? "");
  return answer.value as Loaded<T>;
}

/** Forgets every answer, after a sign-in or a write. */
export function reload() {
  cache.clear();
  generation.value++;
}

/** A document of the run, which is not asked for if the run lacks it. */
export const loadDocument = <T>(study: Study, name: string) =>
  load<T>(study.documents.includes(name) && route(study, `/documents/${name}`));

/** Keeps the last answer in view until the next has come, so that a table or a total does not flicker. */
export function useSteady<T>(loaded: Loaded<T>): Loaded<T> & { stale: boolean } {
  const last = useRef(loaded);
  if (loaded.data !== undefined || loaded.error) last.current = loaded;
  return { ...last.current, stale: last.current.data !== loaded.data };
}
