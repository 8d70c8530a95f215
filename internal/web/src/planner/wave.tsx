/** Plays a simulation's pictures of the sea's surface, beside its gauges. */
import { useEffect, useState } from "preact/hooks";
import { loadDocument } from "../api";
import { measure, named, number, t } from "../i18n";
import { frameBounds } from "../map/camera";
import { boundsOf } from "../map/geometry";
import type { Pin } from "../map/labels";
import { Swatch } from "../map/legend";
import type { Theme } from "../map/style";
import type { Study } from "../model";
import { adjust, go, numberParam, type Position, param } from "../state";
import { Chart } from "../ui/chart";
import { Choice, Section } from "../ui/controls";
import { Icon } from "../ui/icon";
import { Await, Empty } from "../ui/states";

interface Film {
  name: string;
  /** Clockwise from the north-west. */
  corners: [Position, Position, Position, Position];
  times_s: number[];
  colours: { height_m: number; colour: string }[];
}

interface Simulation {
  scenario: string;
  gauges: { name: string; position: Position; time_s: number[]; elevation_m: number[] }[];
  films: Film[] | null;
}

const frameMilliseconds = 160;
const gaugeColours = ["#14639e", "#d95f1a", "#44aa99", "#882255", "#999933", "#332288"];

const documentOf = (scenario: string) => `simulation/${scenario}`;
export const isSimulated = (study: Study, scenario: string) => study.documents.includes(documentOf(scenario));

/** The film and the frame that the URL names. */
function screening(study: Study, scenario: string | undefined) {
  const simulation = loadDocument<Simulation>(study, scenario ? documentOf(scenario) : "");
  const films = simulation.data?.films ?? [];
  const film = films.find((f) => f.name === param("film")) ?? films[0];
  const last = (film?.times_s.length ?? 1) - 1;
  const frame = film ? Math.min(Math.floor(numberParam("frame") ?? 0), last) : 0;
  const pictures = loadDocument<string[]>(study, `frames/${scenario}/${film?.name}`); // PNG in base 64
  return { simulation, film, frame, last, pictures, minutes: (film?.times_s[frame] ?? 0) / 60 };
}

/** What the map shows of a scenario's wave: nothing if no scenario is given. */
export function useWave(
  study: Study,
  scenario: string | undefined,
): { themes: Theme[]; pins: Pin[]; caption?: string } {
  const { simulation, film, frame, pictures, minutes } = screening(study, scenario);
  const png = pictures.data?.[frame];
  if (!film) return { themes: [], pins: [] };
  const entries = film.colours
    .map((stop) => ({ key: <Swatch colour={stop.colour} />, text: number(stop.height_m) }))
    .reverse();
  const image = png && <img class="wave" alt="" src={`data:image/png;base64,${png}`} />;
  const gauges = simulation.data?.gauges ?? [];
  return {
    themes: [{ layers: [], legend: { title: t("wave.legend"), entries } }],
    pins: [
      { at: film.corners[0], to: film.corners[2], content: image },
      ...gauges.map(({ name, position }, i) => ({
        at: position,
        content: <i class="gauge" title={name} style={{ background: gaugeColours[i % gaugeColours.length] }} />,
      })),
    ],
    caption: t("wave.time", { time: measure(minutes, "min", 0) }),
  };
}

export function WavePlayer({ study, scenario }: { study: Study; scenario: string }) {
  const { simulation, film, frame, last, pictures, minutes } = screening(study, scenario);
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (frame === last) setPlaying(false);
    if (!playing || frame === last || !pictures.data) return;
    const timer = setTimeout(() => adjust({ frame: frame + 1 }), frameMilliseconds);
    return () => clearTimeout(timer);
  }, [playing, frame, pictures.data]);
  const toggle = () => {
    if (frame === last) adjust({ frame: 0 });
    setPlaying(!playing);
  };
  const player = ({ films, gauges }: Simulation) => {
    if (!film || !films) return <Empty icon="wave" title={t("wave.none")} />;
    const choose = (name: string) => {
      go({ film: name });
      frameBounds(boundsOf(films.find((f) => f.name === name)?.corners ?? film.corners));
    };
    return (
      <Section title={t("wave.title")}>
        <div class="row player">
          <button type="button" name="play" class="primary" onClick={toggle}>
            <Icon name={playing ? "pause" : "play"} />
            {t(playing ? "wave.pause" : "wave.play")}
          </button>
          <input
            type="range"
            name="frame"
            dir="ltr"
            aria-label={t("wave.minutes")}
            aria-valuetext={measure(minutes, "min", 0)}
            max={last}
            value={frame}
            onInput={(event) => adjust({ frame: event.currentTarget.value })}
          />
        </div>
        <Await answer={pictures}>{() => null}</Await>
        {films.length > 1 && (
          <Choice
            name="film"
            label={t("wave.extent")}
            value={film.name}
            options={films.map((f) => [f.name, named("film", f.name)])}
            onChange={choose}
          />
        )}
        <Chart
          title={t("wave.gauges")}
          x={{ title: t("wave.minutes") }}
          y={{ title: t("wave.gauges") }}
          marker={minutes}
          series={gauges.map((gauge, i) => ({
            title: gauge.name,
            colour: gaugeColours[i % gaugeColours.length] ?? "",
            points: gauge.time_s.map((time, k) => [time / 60, gauge.elevation_m[k] ?? null]),
          }))}
        />
      </Section>
    );
  };
  return <Await answer={simulation}>{player}</Await>;
}
