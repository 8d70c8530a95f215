// Translates a phrase by the keys that hold slots, as wording/patterns.go does for the reports. In a key,
// "#" is a number, which may have a sign, and "*" is any text, such as a name or a further phrase.
import phrases from "../wording/phrases.fa.json";

const slot = /[#*]/g;

/** The most specific first. */
const patterns = Object.entries<string>(phrases)
  .map(([key, translation]) => ({ english: key.slice("phrase.".length), translation }))
  .filter(({ english }) => english.match(slot))
  .sort((a, b) => b.english.replace(slot, "").length - a.english.replace(slot, "").length)
  .map(({ english, translation }) => {
    const source = english
      .replace(/[.+?^${}()|[\]\\]/g, "\\$&")
      .replace(slot, (kind) => (kind === "*" ? "(.*?)" : "(-?\\d+(?:\\.\\d+)?(?:e[-+]\\d+)?)"));
    return { match: new RegExp(`^${source}$`), kinds: english.match(slot) ?? [], translation };
  });

const isolate = (text: string) => `\u2068${text}\u2069`;

function persianFigure(figure: string): string {
  const digits = figure.replace(/\d/g, (digit) => "۰۱۲۳۴۵۶۷۸۹".charAt(Number(digit))).replace(".", "٫");
  return figure.includes("-") ? isolate(digits.replace(/-/g, "\u200e−")) : digits;
}

/** The Persian for a phrase by a key that is the phrase itself or has slots, or the phrase. `inner` translates the text in a "*". */
export function byPattern(text: string, inner: (text: string) => string): string {
  const whole = (phrases as Record<string, string>)[`phrase.${text}`];
  if (whole) return whole;
  for (const { match, kinds, translation } of patterns) {
    const found = match.exec(text)?.slice(1);
    if (!found) continue;
    const figures = found.filter((_, i) => kinds[i] === "#");
    const texts = found.filter((_, i) => kinds[i] === "*");
    return translation.replace(slot, (kind) =>
      kind === "#" ? persianFigure(figures.shift() ?? "") : isolate(inner(texts.shift() ?? "")),
    );
  }
  return text;
}
