/** Adds, moves, changes or removes one asset. Saving assesses the study again and publishes a new run. */
import { useEffect, useState } from "preact/hooks";
import { assetPath, load, RequestError, reload, request, route, send, studyPath } from "../api";
import { t } from "../i18n";
import { assetTheme } from "../map/assets";
import { reveal } from "../map/camera";
import { anchor, shifted, vertices } from "../map/geometry";
import { placePin } from "../map/labels";
import { MapPane } from "../map/pane";
import { casedLine, coastline } from "../map/style";
import type { AssetFeature, Study } from "../model";
import { coordinates } from "../planner/place";
import { go, type Position, param } from "../state";
import { useAction } from "../ui/action";
import { Choice, Confirm } from "../ui/controls";
import { Panel } from "../ui/panel";
import { Await, Failure } from "../ui/states";
import { Conflict } from "./conflict";
import { type Draft, draftOf, drawnShape, featureOf, rebased } from "./draft";
import { Fields } from "./fields";
import { follow, type Job, JobStatus } from "./job";

const tools = ["move", "point", "line", "area"] as const;
type Tool = (typeof tools)[number];

/** An asset as it stood at one revision of the study. It has no draft if it had been removed. */
interface Version {
  draft?: Draft;
  revision: number;
}

async function latestVersion(study: Study, id: string): Promise<Version> {
  const { revision, run } = await request<Study>(studyPath(study.study));
  try {
    return {
      revision,
      draft: draftOf(await request<AssetFeature>(`${studyPath(study.study)}${assetPath(id)}?run=${run}`)),
    };
  } catch (error) {
    if (error instanceof RequestError && error.status === 404) return { revision };
    throw error;
  }
}

function useEdit(study: Study, feature?: AssetFeature) {
  const [base, setBase] = useState({ draft: draftOf(feature), revision: study.revision });
  const [draft, setDraft] = useState(base.draft);
  const [theirs, setTheirs] = useState<Version>();
  const [job, setJob] = useState<Job>();
  const action = useAction();
  const id = feature?.properties.id;

  const leave = (asset?: string) => {
    go({ edit: null, run: null, asset: asset ?? null });
    reload();
  };
  const submit = (method: "POST" | "PUT" | "DELETE") =>
    action.run(async () => {
      setJob(undefined);
      const url = studyPath(study.study) + (id ? assetPath(id) : "/assets");
      const body = method === "DELETE" ? undefined : featureOf(draft);
      try {
        const last = await follow(await send<Job>(method, url, body, { "If-Match": `"${base.revision}"` }), setJob);
        if (last.state === "done") leave(body && draft.columns.id?.trim());
      } catch (error) {
        if (!(id && error instanceof RequestError && (error.status === 412 || error.status === 404))) throw error;
        setTheirs(await latestVersion(study, id));
      }
    });
  const merge = () => {
    if (!theirs?.draft) return;
    setDraft(rebased(base.draft, draft, theirs.draft));
    setBase({ draft: theirs.draft, revision: theirs.revision });
    setTheirs(undefined);
  };
  const conflict = theirs && (
    <Conflict
      original={base.draft}
      mine={draft}
      theirs={theirs.draft}
      onMerge={merge}
      onDiscard={() => leave(theirs.draft && id)}
    />
  );
  return { draft, setDraft, job, action, conflict, submit };
}

function Editor({ study, feature }: { study: Study; feature?: AssetFeature }) {
  const { draft, setDraft, job, action, conflict, submit } = useEdit(study, feature);
  const [tool, setTool] = useState<Tool>(feature ? "move" : "point");
  const [clicks, setClicks] = useState<Position[]>([]);
  const [removing, setRemoving] = useState(false);
  const { geometry } = draft;
  const place = geometry && anchor(geometry);

  useEffect(() => feature && reveal(vertices(feature.geometry), 15), []);
  const draw = (points: Position[]) => {
    setClicks(points);
    setDraft({ ...draft, geometry: drawnShape(points, tool === "area") });
  };
  const onPick = (point: Position) => {
    if (action.busy) return;
    if (tool === "move" && geometry && place)
      setDraft({ ...draft, geometry: shifted(geometry, [point[0] - place[0], point[1] - place[1]]) });
    else draw(tool === "line" || tool === "area" ? [...clicks, point] : [point]);
  };
  const save = (event: Event) => {
    event.preventDefault();
    submit(feature ? "PUT" : "POST");
  };
  const themes = [coastline, assetTheme(study), ...(geometry ? [casedLine("draft", geometry, "#0b5fff", 4)] : [])];
  return (
    <main>
      <div class="maps">
        <MapPane study={study} themes={themes} pins={placePin(place)} onPick={onPick}>
          <div class="caption">{t(`tool.${tool}_hint`)}</div>
        </MapPane>
      </div>
      <Panel
        title={feature ? t("edit.change", { id: feature.properties.id }) : t("edit.add")}
        subtitle={place ? coordinates(place) : t("edit.no_place")}
      >
        <form class="stack" onSubmit={save}>
          <fieldset class="stack" disabled={action.busy}>
            <Choice
              name="tool"
              label={t("tool.title")}
              value={tool}
              options={tools.map((name) => [name, t(`tool.${name}`)])}
              onChange={(name) => {
                setTool(name as Tool);
                setClicks([]);
              }}
            />
            {clicks.length > 1 && (
              <button type="button" onClick={() => draw(clicks.slice(0, -1))}>
                {t("tool.undo")}
              </button>
            )}
            <Fields
              study={study}
              columns={draft.columns}
              adding={!feature}
              onChange={(columns) => setDraft({ ...draft, columns })}
            />
          </fieldset>
          {conflict}
          {action.error && <Failure error={action.error} />}
          {job && <JobStatus job={job} />}
          <div class="row">
            <button type="submit" name="save" class="primary grow" disabled={action.busy || !geometry || !!conflict}>
              {t("edit.save")}
            </button>
            {feature && (
              <button
                type="button"
                name="remove"
                class="danger"
                disabled={action.busy || !!conflict}
                onClick={() => setRemoving(true)}
              >
                {t("edit.remove")}
              </button>
            )}
          </div>
        </form>
      </Panel>
      {removing && (
        <Confirm
          question={t("edit.remove_question")}
          answer={t("edit.remove")}
          onConfirm={() => submit("DELETE")}
          onClose={() => setRemoving(false)}
        />
      )}
    </main>
  );
}

/** The editor of the asset that the URL names, or of a new one. */
export function Editing({ study }: { study: Study }) {
  const id = param("edit") === "change" && param("asset");
  const answer = load<AssetFeature>(id && route(study, assetPath(id)));
  if (!id || answer.data) return <Editor key={id} study={study} feature={answer.data} />;
  return (
    <main class="centred">
      <Await answer={answer}>{() => null}</Await>
    </main>
  );
}
