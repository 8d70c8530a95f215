/** What stands in for content that is on its way, absent or refused. */
import type { ComponentChildren } from "preact";
import type { Loaded, RequestError } from "../api";
import { t } from "../i18n";
import type { Problem } from "../model";
import { Icon, type IconName } from "./icon";

export function Loading() {
  return (
    <div class="loading" role="status">
      <span class="spinner" />
      {t("state.loading")}
    </div>
  );
}

export function Empty(props: { icon: IconName; title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <Icon name={props.icon} />
      <strong>{props.title}</strong>
      {props.children && <div>{props.children}</div>}
    </div>
  );
}

export function Notice(props: { tone?: "warning" | "danger" | "good"; children: ComponentChildren }) {
  return (
    <div class={`notice ${props.tone ?? ""}`} role={props.tone === "danger" ? "alert" : undefined}>
      <Icon name={props.tone === "good" ? "check" : props.tone ? "warning" : "info"} />
      <div>{props.children}</div>
    </div>
  );
}

export function Problems({ problems }: { problems: Problem[] }) {
  return (
    <ul class="problems" dir="ltr" lang="en">
      {problems.map((problem) => (
        <li>
          <code>{[problem.file, problem.line, problem.key].filter(Boolean).join(":")}</code> {problem.message}
        </li>
      ))}
    </ul>
  );
}

const headlines = {
  0: "error.offline",
  400: "error.invalid",
  401: "error.signed_out",
  403: "error.forbidden",
  404: "error.missing",
  422: "error.invalid",
  429: "error.busy",
} as const;

export function Failure({ error, retry }: { error: RequestError; retry?: () => void }) {
  return (
    <Notice tone="danger">
      <strong>{t(headlines[error.status as keyof typeof headlines] ?? "error.other")}</strong>
      {error.problems.length > 0 ? (
        <Problems problems={error.problems} />
      ) : (
        error.status !== 0 && <p dir="auto">{error.message}</p>
      )}
      {retry && (
        <button type="button" onClick={retry}>
          {t("action.retry")}
        </button>
      )}
    </Notice>
  );
}

/** Shows an answer, or that it is on its way, or why it failed. */
export function Await<T>({ answer, children }: { answer: Loaded<T>; children: (data: T) => ComponentChildren }) {
  if (answer.error) return <Failure error={answer.error} retry={answer.retry} />;
  return answer.data === undefined ? <Loading /> : children(answer.data);
}
