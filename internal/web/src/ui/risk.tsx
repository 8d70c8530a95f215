import { t } from "../i18n";
import type { Risk } from "../model";

/**
 * Each risk has its own shape and lightness as well as its hue, so that it reads without colour vision.
 * "Unknown" alone is hollow. The paths fill a square of 20.
 */
export const riskSymbols: Record<Risk, { colour: string; path: string }> = {
  severe: { colour: "#8c0d3f", path: "M3 3h14v14H3z" },
  high: { colour: "#e8590c", path: "M10 1.8l9 15.7H1z" },
  moderate: { colour: "#f7d038", path: "M10 1.2l8.8 8.8-8.8 8.8L1.2 10z" },
  low: { colour: "#2bb3a3", path: "M10 3a7 7 0 100 14 7 7 0 000-14z" },
  unknown: {
    colour: "#ffffff",
    path: "M6 2.5h8l4.5 7.5-4.5 7.5H6L1.5 10zM7.8 8.2a2.2 2.2 0 113.3 1.9c-.8.4-1.1.8-1.1 1.6M10 14.2v.1",
  },
};

export const outline = "#1d2b36";

export function RiskSymbol({ risk }: { risk: Risk }) {
  const { colour, path } = riskSymbols[risk];
  return (
    <svg class="symbol" viewBox="0 0 20 20" aria-hidden="true">
      <path d={path} fill={colour} stroke={outline} stroke-width="1.3" stroke-linejoin="round" stroke-linecap="round" />
    </svg>
  );
}

export function RiskBadge({ risk }: { risk: Risk }) {
  return (
    <span class="risk" data-risk={risk}>
      <RiskSymbol risk={risk} />
      {t(`risk.${risk}`)}
    </span>
  );
}
