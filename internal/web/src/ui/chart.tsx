import { compact, number } from "../i18n";

export type Point = [x: number, y: number | null];

export interface Series {
  points: Point[];
  colour: string;
  title?: string;
  dashed?: boolean;
  steps?: boolean;
  /** Fills down to these values, one for each point, or to the foot of the chart. */
  fill?: (number | null)[] | "foot";
}

interface Axis {
  title: string;
  log?: boolean;
  zero?: boolean;
}

const width = 380;
const margin = { left: 52, right: 18, top: 22, bottom: 38 };

/** Round ticks that span the values, and where a value falls between the first and the last. */
function scale(values: number[], axis: Axis, from: number, to: number) {
  const project = (value: number) => (axis.log ? Math.log10(value) : value);
  const spread = (axis.zero ? [0, ...values] : values).map(project).filter(Number.isFinite);
  const least = spread.length ? Math.min(...spread) : 0;
  const span = (spread.length ? Math.max(...spread) : 1) - least || 1;
  const power = 10 ** Math.floor(Math.log10(span / 5));
  const round = power * ([1, 2, 5].find((factor) => span / (power * factor) <= 6) ?? 10);
  const step = axis.log ? Math.max(1, Math.round(round)) : round;
  const first = Math.floor(least / step + 1e-9);
  const last = Math.ceil((least + span) / step - 1e-9);
  const ticks = Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step + 0);
  return {
    ticks: axis.log ? ticks.map((tick) => 10 ** tick) : ticks,
    at: (value: number) => from + ((project(value) / step - first) / (last - first)) * (to - from),
  };
}

type Placed = { x: number; y: number; base: number };

/** A gap in the data is a gap in the line. */
function runs(points: Placed[]): Placed[][] {
  const all: Placed[][] = [[]];
  for (const point of points) {
    if (Number.isFinite(point.x + point.y + point.base)) all.at(-1)?.push(point);
    else all.push([]);
  }
  return all.filter((run) => run.length > 0);
}

/** Words keep their own direction inside a chart that runs left to right. */
const isolated = (text: string) => `\u2068${text}\u2069`;
const tickText = (value: number) => (Math.abs(value) >= 10000 ? isolated(compact(value)) : number(value));

/** A line and area chart. Its axes run left to right in both languages, as in the codes. */
export function Chart(props: { title: string; x: Axis; y: Axis; series: Series[]; marker?: number; height?: number }) {
  const { series, height = 200 } = props;
  const foot = height - margin.bottom;
  const xs = series.flatMap((s) => s.points.map(([value]) => value));
  const ys = series.flatMap((s) => [...s.points.map(([, value]) => value), ...(Array.isArray(s.fill) ? s.fill : [])]);
  const x = scale(xs, props.x, margin.left, width - margin.right);
  const y = scale(
    ys.filter((value) => value !== null),
    props.y,
    foot,
    margin.top,
  );

  const shapes = (s: Series) => {
    const base = (i: number) => (Array.isArray(s.fill) ? y.at(s.fill[i] ?? Number.NaN) : foot);
    const placed = s.points.map(([px, py], i) => ({ x: x.at(px), y: y.at(py ?? Number.NaN), base: base(i) }));
    return runs(placed).map((run) => {
      const line = run
        .map((p, i) => (i === 0 ? `M${p.x} ${p.y}h0` : s.steps ? `H${p.x}V${p.y}` : `L${p.x} ${p.y}`))
        .join("");
      const back = run.map((p) => `L${p.x} ${p.base}`).reverse();
      return (
        <g>
          {s.fill && <path d={`${line}${back.join("")}z`} fill={s.colour} fill-opacity="0.3" />}
          <path d={line} class="line" stroke={s.colour} stroke-dasharray={s.dashed ? "4 4" : undefined} />
        </g>
      );
    });
  };

  return (
    <figure class="chart">
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={props.title}>
        {y.ticks.map((tick) => (
          <g>
            <path class="grid" d={`M${margin.left} ${y.at(tick)}H${width - margin.right}`} />
            <text x={margin.left - 6} y={y.at(tick) + 4} text-anchor="end">
              {tickText(tick)}
            </text>
          </g>
        ))}
        {x.ticks.map((tick) => (
          <text x={x.at(tick)} y={foot + 15} text-anchor="middle">
            {tickText(tick)}
          </text>
        ))}
        {series.map(shapes)}
        {props.marker !== undefined && <path class="marker" d={`M${x.at(props.marker)} ${margin.top}V${foot}`} />}
        <text class="title" x="2" y="11">
          {isolated(props.y.title)}
        </text>
        <text class="title" x={(margin.left + width) / 2} y={height - 5} text-anchor="middle">
          {isolated(props.x.title)}
        </text>
      </svg>
      <figcaption>
        {series
          .filter((s) => s.title)
          .map((s) => (
            <span>
              <i class={s.dashed ? "key dashed" : "key"} style={{ color: s.colour }} />
              {s.title}
            </span>
          ))}
      </figcaption>
    </figure>
  );
}
