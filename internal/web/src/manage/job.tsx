/** An upload or an edit is assessed by a job on the server, which the page follows to its end. */
import { type RequestError, request, send } from "../api";
import { percent, phrase, t } from "../i18n";
import type { Problem } from "../model";
import { useAction } from "../ui/action";
import { Failure, Notice, Problems } from "../ui/states";

export interface Job {
  id: number;
  study: string;
  state: "queued" | "running" | "done" | "failed" | "cancelled";
  stage?: string;
  fraction?: number;
  problems?: Problem[];
  error?: string;
  run?: number;
}

const jobPath = (job: Job) => `api/v1/jobs/${job.id}`;
export const underWay = (job?: Job) => job?.state === "queued" || job?.state === "running";

const pollMilliseconds = 400;

/** Reports each state of a job, and returns the last. It rides out a server that is briefly away. */
export async function follow(job: Job, report: (job: Job) => void): Promise<Job> {
  let misses = 0;
  let latest = job;
  for (report(latest); underWay(latest); report(latest)) {
    await new Promise((resolve) => setTimeout(resolve, pollMilliseconds * (1 + misses)));
    try {
      latest = await request<Job>(jobPath(job));
      misses = 0;
    } catch (error) {
      const { status } = error as RequestError;
      if ((status > 0 && status < 500) || ++misses > 10) throw error;
    }
  }
  return latest;
}

/** A job's progress with a button to cancel it, or else why it did not finish. */
export function JobStatus({ job }: { job: Job }) {
  const cancel = useAction();
  if (job.state === "done") return null;
  if (job.state === "cancelled") return <Notice>{t("job.cancelled")}</Notice>;
  if (job.state === "failed") {
    return (
      <Notice tone="danger">
        <strong>{t("job.failed")}</strong>
        {job.problems?.length ? <Problems problems={job.problems} /> : <p dir="auto">{job.error}</p>}
      </Notice>
    );
  }
  return (
    <div class="stack job" role="status">
      <div class="row">
        <span class="grow">
          {job.state === "queued" ? t("job.queued") : t("job.running", { stage: phrase(job.stage ?? "") })}{" "}
          {!!job.fraction && percent(job.fraction)}
        </span>
        <button
          type="button"
          name="cancel"
          disabled={cancel.busy}
          onClick={() => cancel.run(() => send("DELETE", jobPath(job)))}
        >
          {t("action.cancel")}
        </button>
      </div>
      {job.fraction ? <progress value={job.fraction} /> : <progress />}
      {cancel.error && <Failure error={cancel.error} />}
    </div>
  );
}
