import { signal } from "@preact/signals";
import { type RequestError, reload, request } from "../api";
import { ordinal, t } from "../i18n";
import { go, openStudy } from "../state";
import { Failure, Notice } from "../ui/states";
import { follow, type Job, JobStatus, underWay } from "./job";

/** It lives outside the page's components, so that the editor can look at the map meanwhile. */
const upload = signal<{ sending?: AbortController; job?: Job; error?: RequestError }>({});

async function start(file: File) {
  const sending = new AbortController();
  upload.value = { sending };
  try {
    const init = { method: "POST", body: file, headers: { "Content-Type": "application/zip" }, signal: sending.signal };
    const last = await follow(await request<Job>("api/v1/studies", init), (job) => {
      upload.value = { job };
    });
    if (last.state === "done") reload();
  } catch (error) {
    upload.value = sending.signal.aborted ? {} : { error: error as RequestError };
  }
}

export function Upload() {
  const { sending, job, error } = upload.value;
  const choose = (input: HTMLInputElement) => {
    if (input.files?.[0]) start(input.files[0]);
    input.value = ""; // so that the same file, mended, can be chosen again
  };
  const show = (name: string) => {
    openStudy(name);
    go({ view: "planner" });
  };
  return (
    <section class="card">
      <h2>{t("upload.title")}</h2>
      <p class="muted">{t("upload.help")}</p>
      <input
        type="file"
        name="archive"
        accept=".zip,application/zip"
        aria-label={t("upload.title")}
        disabled={!!sending || underWay(job)}
        onChange={(event) => choose(event.currentTarget)}
      />
      {sending && (
        <div class="row" role="status">
          <span class="spinner" />
          <span class="grow">{t("upload.sending")}</span>
          <button type="button" onClick={() => sending.abort()}>
            {t("action.cancel")}
          </button>
        </div>
      )}
      {error && <Failure error={error} />}
      {job && <JobStatus job={job} />}
      {job?.state === "done" && (
        <Notice tone="good">
          {t("upload.done", { study: job.study, run: ordinal(job.run ?? 0) })}{" "}
          <button type="button" name="show" onClick={() => show(job.study)}>
            {t("upload.show")}
          </button>
        </Notice>
      )}
    </section>
  );
}
