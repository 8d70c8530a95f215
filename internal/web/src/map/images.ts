/** The map's symbols and patterns, drawn when the style first names them. */
import type { Map as MapLibre } from "maplibre-gl";
import { risks } from "../model";
import { outline, riskSymbols } from "../ui/risk";

const pixelRatio = 2;

type Drawing = { size: number; draw: (pen: CanvasRenderingContext2D) => void };

const symbol = ({ colour, path }: { colour: string; path: string }, size: number): Drawing => ({
  size,
  draw(pen) {
    const figure = new Path2D(path);
    pen.scale(size / 24, size / 24);
    pen.translate(2, 2);
    Object.assign(pen, { lineJoin: "round", lineCap: "round", strokeStyle: "#fff", lineWidth: 3.5, fillStyle: colour });
    pen.stroke(figure);
    pen.fill(figure);
    Object.assign(pen, { strokeStyle: outline, lineWidth: 1.3 });
    pen.stroke(figure);
  },
});

const hatch: Drawing = {
  size: 8,
  draw(pen) {
    Object.assign(pen, { fillStyle: "rgba(255,255,255,0.6)", strokeStyle: "#5a6772", lineWidth: 1 });
    pen.fillRect(0, 0, 8, 8);
    pen.stroke(new Path2D("M-1 9L9-1M-1 1l2-2M7 9l2-2"));
  },
};

const drawings: Record<string, Drawing> = {
  hatch,
  ...Object.fromEntries(risks.map((risk) => [`risk-${risk}`, symbol(riskSymbols[risk], 24)])),
  // A symbol that is scaled far down breaks up, so a town's buildings have their own.
  ...Object.fromEntries(risks.map((risk) => [`small-${risk}`, symbol(riskSymbols[risk], 13)])),
};

export function addImage(map: MapLibre, name: string) {
  const drawing = drawings[name];
  if (!drawing || map.hasImage(name)) return;
  const pixels = drawing.size * pixelRatio;
  const canvas = Object.assign(document.createElement("canvas"), { width: pixels, height: pixels });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  if (!pen) return;
  pen.scale(pixelRatio, pixelRatio);
  drawing.draw(pen);
  map.addImage(name, pen.getImageData(0, 0, pixels, pixels), { pixelRatio });
}
