import { useEffect, useState } from "preact/hooks";
import { reload, request, studyPath } from "./api";
import { ordinal, t } from "./i18n";
import type { Study } from "./model";
import { go } from "./state";
import { Notice } from "./ui/states";

const checkMilliseconds = 60_000;

/** A page keeps to one run. This says so when that run is not, or is no longer, the published one. */
export function Freshness({ study }: { study: Study }) {
  const [overtaken, setOvertaken] = useState(false);
  useEffect(() => {
    const check = () =>
      document.hidden ||
      request<Study>(studyPath(study.study)).then(
        (published) => setOvertaken(published.run !== study.run),
        () => {}, // what the user asks for next reports any failure
      );
    const timer = setInterval(check, checkMilliseconds);
    addEventListener("focus", check);
    return () => {
      clearInterval(timer);
      removeEventListener("focus", check);
    };
  }, []);
  if (study.published && !overtaken) return null;
  const show = () => {
    go({ run: null });
    reload();
  };
  return (
    <Notice tone="warning">
      {t("study.old_run", { run: ordinal(study.run) })}{" "}
      <button type="button" name="published" onClick={show}>
        {t("study.show_published")}
      </button>
    </Notice>
  );
}
