import { useEffect, useErrorBoundary } from "preact/hooks";
import { address, type Loaded, load, studyPath } from "./api";
import { EmergencyView } from "./emergency/view";
import { Freshness } from "./freshness";
import { currentView, Header } from "./header";
import { t } from "./i18n";
import { Editing } from "./manage/editor";
import { canEdit, SignIn, session } from "./manage/session";
import { ManageView } from "./manage/view";
import { ManagerView } from "./manager/view";
import type { Study } from "./model";
import { PlannerView } from "./planner/view";
import { adjust, go, numberParam, param } from "./state";
import { Await, Empty } from "./ui/states";

const views = { planner: PlannerView, emergency: EmergencyView, assets: ManagerView };

/** The study and run that the URL names, or else the first study. */
function chosenStudy(studies: Study[]): Loaded<Study> | undefined {
  const name = param("study") ?? studies[0]?.study;
  const listed = studies.find((study) => study.study === name);
  const run = numberParam("run");
  if (!listed) return undefined;
  return run === null || run === listed.run ? { data: listed } : load(address(studyPath(listed.study), { run }));
}

function NoStudy() {
  const { role, open } = session();
  if (!role && !open) return <SignIn />;
  const name = param("study");
  return (
    <Empty icon="layers" title={name ? t("study.missing", { name }) : t("study.none")}>
      <p>{t(name ? "study.missing_remedy" : "study.none_remedy")}</p>
      {!name && <code dir="ltr">portrisk run study.yaml</code>}
    </Empty>
  );
}

function Content({ studies }: { studies: Study[] }) {
  const chosen = chosenStudy(studies);
  const view = currentView(chosen?.data);
  const title = chosen?.data?.title;
  useEffect(() => {
    document.title = title ? `${title} · portrisk` : "portrisk";
  }, [title]);
  // A link must go on naming its study when another becomes the first.
  const name = chosen?.data?.study;
  useEffect(() => void (name && adjust({ study: name })), [name]);

  let body = (
    <main class="centred">
      {chosen ? (
        <div class="stack">
          <Await answer={chosen}>{() => null}</Await>
          {chosen.error && (
            <button type="button" onClick={() => go({ run: null })}>
              {t("study.show_published")}
            </button>
          )}
        </div>
      ) : (
        <NoStudy />
      )}
    </main>
  );
  if (view === "manage") body = <ManageView study={chosen?.data} />;
  else if (chosen?.data && param("edit") && canEdit()) body = <Editing study={chosen.data} />;
  else if (chosen?.data) {
    const View = views[view];
    body = <View key={chosen.data.study} study={chosen.data} />;
  }
  return (
    <>
      <Header studies={studies} study={chosen?.data} />
      {chosen?.data && !param("edit") && <Freshness key={chosen.data.run} study={chosen.data} />}
      {body}
    </>
  );
}

export function App() {
  const [crash] = useErrorBoundary((error) => console.error(error));
  const answer = load<{ studies: Study[] }>("api/v1/studies");
  if (crash) {
    return (
      <main class="centred">
        <Empty icon="warning" title={t("error.crash")}>
          <a href="./">{t("error.crash_remedy")}</a>
        </Empty>
      </main>
    );
  }
  if (answer.data) return <Content studies={answer.data.studies} />;
  return (
    <>
      <Header studies={[]} />
      <main class="centred">
        {answer.error?.status === 401 ? <SignIn /> : <Await answer={answer}>{() => null}</Await>}
      </main>
    </>
  );
}
