/** English and Persian. The words for results come from ../wording, which the reports share. */
import { computed, effect } from "@preact/signals";
import sharedEnglish from "../wording/en.json";
import sharedPersian from "../wording/fa.json";
import persianPhrases from "../wording/phrases.fa.json";
import ownEnglish from "./locales/en.json";
import ownPersian from "./locales/fa.json";
import type { Scenario } from "./model";
import { byPattern } from "./patterns";
import { param } from "./state";

const english = { ...sharedEnglish, ...ownEnglish };
export type TextKey = keyof typeof english;
const persian: Record<TextKey, string> = { ...persianPhrases, ...sharedPersian, ...ownPersian };

export const language = computed(() => ((param("lang") ?? navigator.language).startsWith("fa") ? "fa" : "en"));
const catalogue = (): Record<string, string> => (language.value === "fa" ? persian : english);
const locale = () => (language.value === "fa" ? "fa-IR" : "en-GB");

effect(() => {
  document.documentElement.lang = language.value;
  document.documentElement.dir = language.value === "fa" ? "rtl" : "ltr";
});

export function t(key: TextKey, values: Record<string, string | number> = {}): string {
  return (catalogue()[key] ?? key).replace(/\{(\w+)\}/g, (whole, name: string) => {
    const value = values[name];
    return typeof value === "number" ? number(value) : (value ?? whole);
  });
}

/** A member of a group such as "check" or "kind"; one with no translation is given in its own words. */
export const named = (group: string, name: string) => catalogue()[`${group}.${name}`] ?? name.replaceAll("_", " ");

/** English that the assessment wrote, translated if the catalogue has it with "#" for each number. */
export function phrase(text: string): string {
  const figures = /\d+(\.\d+)?/g;
  const found = text.match(figures) ?? [];
  const translation = catalogue()[`phrase.${text.replace(figures, "#")}`];
  const local = (figure = "") => number(Number(figure), figure.split(".")[1]?.length ?? 0);
  return (
    translation?.replace(/#/g, () => local(found.shift())) ?? (language.value === "fa" ? byPattern(text, phrase) : text)
  );
}

/** Parts the pieces of a line. In Persian a raised dot would read as the digit zero. */
export const dot = () => (language.value === "fa" ? "، " : " · ");

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

const format = (value: number, options: Intl.NumberFormatOptions) =>
  value.toLocaleString(locale(), options).replace("-", "−");

/** A number with just so many decimals, or else with up to three figures after any whole part. */
export function number(value: number, decimals?: number): string {
  if (decimals !== undefined)
    return format(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return format(value, Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

/** A number that names something, such as a run, and so has no separators. */
export const ordinal = (value: number) => format(value, { useGrouping: false });

export const compact = (value: number) =>
  format(value, { notation: "compact", maximumSignificantDigits: 3 }).replace(/m$/, "M"); // not metres

export const percent = (share: number) => format(share, { style: "percent", maximumSignificantDigits: 2 });

export function measure(value: number | null | undefined, unit = "", decimals?: number): string {
  if (value === null || value === undefined) return "—";
  return `${number(value, decimals)}\u00a0${named("unit", unit)}`.trim();
}

export const date = (iso: string) =>
  new Date(iso).toLocaleString(locale(), { dateStyle: "medium", timeStyle: "short" });

/** Reads a number as typed, in Latin or Persian digits. It is NaN if the text is no number. */
export function parseNumber(text: string): number {
  const latin = text
    .replace(/[۰-۹٠-٩]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace("٫", ".")
    .replace("−", "-")
    .trim();
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(latin) ? Number(latin) : Number.NaN;
}

/** "475-year earthquake (level-2)" */
export function scenarioTitle(scenarios: Scenario[], name: string): string {
  if (name === "static") return t("scenario.static");
  const scenario = scenarios.find((s) => s.name === name);
  if (!scenario) return name;
  const years = scenario.return_period_years;
  if (!years) return capital(t(`scenario.${scenario.hazard}`, { name }));
  return `${t(`scenario.${scenario.hazard}_years`, { years: ordinal(Math.round(years)) })} (\u2068${name}\u2069)`;
}
