import { useState } from "preact/hooks";
import { t } from "../i18n";
import type { Theme } from "./style";

export function Swatch({ colour }: { colour: string }) {
  return <i class="swatch" style={{ background: colour }} />;
}

export function LegendGroups({ themes }: { themes: Theme[] }) {
  return themes.map(
    ({ legend }) =>
      legend && (
        <div class="legend-group">
          {legend.title && <h4>{legend.title}</h4>}
          <ul
            class={
              legend.entries.length > 4 && legend.entries.every((entry) => entry.text.length < 14)
                ? "paired"
                : undefined
            }
          >
            {legend.entries.map((entry) => (
              <li>
                {entry.key}
                {entry.text}
              </li>
            ))}
          </ul>
          {legend.note && <p class="muted">{legend.note}</p>}
        </div>
      ),
  );
}

/** On a phone the legend starts folded, to leave room for the map. */
export function Legend({ themes, folded }: { themes: Theme[]; folded?: boolean }) {
  const [open, setOpen] = useState(!folded && innerWidth > 800);
  if (!themes.some((theme) => theme.legend)) return null;
  return (
    <details class="legend" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{t("map.legend")}</summary>
      <LegendGroups themes={themes} />
    </details>
  );
}
