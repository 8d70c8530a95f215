import { useState } from "preact/hooks";
import { reload, send, studyPath } from "../api";
import { t } from "../i18n";
import type { Study, Visibility } from "../model";
import { go } from "../state";
import { useAction } from "../ui/action";
import { Choice, Confirm } from "../ui/controls";
import { Icon } from "../ui/icon";
import { Failure } from "../ui/states";
import { Runs } from "./runs";
import { Upload } from "./upload";

const visibilities: Visibility[] = ["private", "evacuation", "public"];

export function AddAsset() {
  return (
    <button
      type="button"
      name="add"
      onClick={() => go({ view: "assets", edit: "add", asset: null, point: null, run: null })}
    >
      <Icon name="plus" />
      {t("edit.add")}
    </button>
  );
}

function Sharing({ study }: { study: Study }) {
  const [asked, ask] = useState<Visibility>();
  const action = useAction();
  const share = () =>
    action.run(async () => {
      await send("PUT", `${studyPath(study.study)}/visibility`, { visibility: asked });
      reload();
    });
  return (
    <section class="card">
      <h2>
        <bdi>{study.title}</bdi>
      </h2>
      <Choice
        name="visibility"
        label={t("visibility.title")}
        value={asked ?? study.visibility}
        options={visibilities.map((name) => [name, t(`visibility.${name}`)])}
        onChange={(name) => ask(name as Visibility)}
      />
      <p class="muted">{t(`visibility.${study.visibility}_means`)}</p>
      {action.error && <Failure error={action.error} />}
      <div class="row">
        <AddAsset />
        <a class="button" download href={`${studyPath(study.study)}/files`}>
          <Icon name="download" />
          {t("study.download")}
        </a>
      </div>
      {asked && (
        <Confirm
          question={t(`visibility.${asked}_means`)}
          answer={t("visibility.change")}
          onConfirm={share}
          onClose={() => ask(undefined)}
        />
      )}
    </section>
  );
}

/** The editor's page: uploads, who may see the study, and its runs. */
export function ManageView({ study }: { study?: Study }) {
  return (
    <main class="page">
      <Upload />
      {study && <Sharing study={study} />}
      {study && <Runs study={study} />}
    </main>
  );
}
