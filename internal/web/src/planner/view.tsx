import { AssetPanel } from "../asset/panel";
import { named, t } from "../i18n";
import { assetTheme } from "../map/assets";
import { placePin } from "../map/labels";
import { MapPane } from "../map/pane";
import { casedLine, coastline, type Theme } from "../map/style";
import type { Study } from "../model";
import { go, param, pickedPoint } from "../state";
import { Choice, Select } from "../ui/controls";
import { Notice } from "../ui/states";
import { About, runText } from "./about";
import { CompareWith, Differences, othersOf } from "./compare";
import { Caveats } from "./curve";
import { Finder } from "./finder";
import { hazardThemes, layersOf, type Subject, subjectsOf } from "./layers";
import { PlacePanel } from "./place";
import { loadProfile } from "./profile";
import { isSimulated, useWave, WavePlayer } from "./wave";

function HazardMap(props: { study: Study; scenario: Subject; layer?: string; caption?: string; second?: boolean }) {
  const { study, scenario, caption } = props;
  const layer = layersOf(study, scenario).get(props.layer ?? "");
  const playable = props.layer === "wave" && isSimulated(study, scenario.name);
  const wave = useWave(study, playable ? scenario.name : undefined);
  const point = pickedPoint();
  const line = loadProfile(study, point).data?.line;
  const themes: Theme[] = [
    ...(layer ? hazardThemes(study, scenario, layer) : []),
    ...wave.themes,
    coastline,
    ...(playable ? [] : [assetTheme(study)]), // the wave would tint them another risk's colour
    ...(line ? [casedLine("profile", { type: "LineString", coordinates: line }, "#17242f", 1.5)] : []),
  ];
  return (
    <MapPane second={props.second} study={study} themes={themes} pins={[...wave.pins, ...placePin(point)]}>
      {caption && <div class="caption">{caption}</div>}
      {wave.caption && <div class="caption">{wave.caption}</div>}
      {!layer && !playable && <Notice tone="warning">{t("planner.no_layer")}</Notice>}
    </MapPane>
  );
}

export function PlannerView({ study }: { study: Study }) {
  const subjects = subjectsOf(study);
  const scenario = subjects.find(({ name }) => name === param("scenario")) ?? subjects[0];
  if (!scenario) return null; // a study has at least one
  const layers = [...layersOf(study, scenario).keys()];
  if (isSimulated(study, scenario.name)) layers.push("wave");
  const layer = layers.find((name) => name === param("layer")) ?? layers[0];
  const others = othersOf(study, scenario);
  const other = others.find(({ key }) => key === param("compare"));
  const caption = other && (other.study === study ? scenario.title : runText(study));
  const [asset, point] = [param("asset"), pickedPoint()];
  return (
    <main>
      <aside class="side" aria-label={t("view.planner")}>
        <div class="scroll">
          <Select
            name="scenario"
            label={t("planner.scenario")}
            value={scenario.name}
            options={subjects.map(({ name, title }) => [name, title])}
            onChange={(name) => go({ scenario: name, compare: null, frame: null })}
          />
          {layer && (
            <Choice
              name="layer"
              label={t("planner.layer")}
              value={layer}
              options={layers.map((name) => [name, named("layer", name)])}
              onChange={(name) => go({ layer: name })}
            />
          )}
          {layer === "wave" && <WavePlayer study={study} scenario={scenario.name} />}
          {scenario.probabilistic && <Caveats study={study} />}
          <CompareWith others={others} />
          <p class="muted">{t("planner.hint")}</p>
          {other && other.study !== study ? (
            <Differences study={study} before={other.study} />
          ) : (
            <Finder study={study} />
          )}
          <About study={study} />
        </div>
      </aside>
      <div class="maps">
        <HazardMap study={study} scenario={scenario} layer={layer} caption={caption} />
        {other && (
          <HazardMap second study={other.study} scenario={other.scenario} layer={layer} caption={other.title} />
        )}
      </div>
      {asset ? (
        <AssetPanel key={asset} study={study} id={asset} />
      ) : (
        point && <PlacePanel study={study} scenario={scenario} point={point} />
      )}
    </main>
  );
}
