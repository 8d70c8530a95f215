import { useState } from "preact/hooks";
import { Exports } from "./exports";
import { language, t } from "./i18n";
import { canEdit, SessionButton } from "./manage/session";
import type { Study } from "./model";
import { go, openStudy, param } from "./state";
import { Icon } from "./ui/icon";

const icons = { planner: "layers", emergency: "walk", assets: "table", manage: "gear" } as const;
type View = keyof typeof icons;

function viewsOf(study?: Study): View[] {
  const views: View[] = !study ? [] : study.view === "evacuation" ? ["emergency"] : ["planner", "emergency", "assets"];
  return canEdit() ? [...views, "manage"] : views;
}

/** The view that the URL names, if this user may have it. */
export function currentView(study?: Study): View {
  const views = viewsOf(study);
  return views.find((view) => view === param("view")) ?? views[0] ?? "planner";
}

export function Header({ studies, study }: { studies: Study[]; study?: Study }) {
  const [exporting, setExporting] = useState(false);
  const views = viewsOf(study);
  const other = language.value === "fa" ? "en" : "fa";
  return (
    <>
      <header class="bar">
        <h1>
          <img src="app/icon.svg" alt="" width="26" height="26" />
          <span>portrisk</span>
        </h1>
        {studies.length > 0 && (
          <select
            name="study"
            dir="auto"
            aria-label={t("study.choose")}
            value={study?.study ?? ""}
            onChange={(event) => openStudy(event.currentTarget.value)}
          >
            {!study && (
              <option value="" disabled>
                {t("study.choose")}
              </option>
            )}
            {studies.map((s) => (
              <option key={s.study} value={s.study}>
                {s.title}
              </option>
            ))}
          </select>
        )}
        {views.length > 1 && (
          <nav>
            {views.map((view) => (
              <button
                type="button"
                key={view}
                data-view={view}
                aria-current={view === currentView(study) ? "page" : undefined}
                onClick={() =>
                  go({
                    view,
                    study: study?.study ?? null,
                    asset: null,
                    point: null,
                    edit: null,
                    sheet: null,
                    tab: null,
                  })
                }
              >
                <Icon name={icons[view]} />
                {t(`view.${view}`)}
              </button>
            ))}
          </nav>
        )}
        <div class="tools">
          {study?.view === "full" && (
            <button type="button" name="export" aria-label={t("export.title")} onClick={() => setExporting(true)}>
              <Icon name="download" />
              <span class="word">{t("export.title")}</span>
            </button>
          )}
          <button type="button" name="language" lang={other} onClick={() => go({ lang: other })}>
            {other === "fa" ? "فارسی" : "English"}
          </button>
          <SessionButton />
        </div>
      </header>
      {exporting && study && <Exports study={study} onClose={() => setExporting(false)} />}
    </>
  );
}
