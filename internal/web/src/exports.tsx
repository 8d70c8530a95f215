import { useState } from "preact/hooks";
import { load, route, studyPath } from "./api";
import { capital, dot, language, named, t } from "./i18n";
import type { Study } from "./model";
import { Dialog, Section, Select } from "./ui/controls";
import { Icon } from "./ui/icon";
import { Await } from "./ui/states";

interface Download {
  format: string;
  layer?: string;
  scenario?: string;
  quantity?: string;
  url: string;
}

function titleOf({ layer, quantity, scenario }: Download): string {
  const what = layer ? named("layer", layer) : quantity ? named("quantity", quantity) : t("export.everything");
  return capital(what) + (scenario ? dot() + scenario : "");
}

function Downloads({ all }: { all: Download[] }) {
  const formats = [...new Set(all.map((download) => download.format))];
  const [format, setFormat] = useState(formats[0] ?? "");
  const [url, setUrl] = useState("");
  const offered = all.filter((download) => download.format === format);
  const chosen = offered.find((download) => download.url === url) ?? offered[0];
  return (
    <>
      <div class="row">
        <Select
          name="format"
          label={t("export.format")}
          value={format}
          options={formats.map((name) => [name, named("format", name)])}
          onChange={setFormat}
        />
        <Select
          name="content"
          label={t("export.content")}
          value={chosen?.url ?? ""}
          options={offered.map((download) => [download.url, titleOf(download)])}
          onChange={setUrl}
        />
      </div>
      <a class="button" id="download" download href={chosen?.url}>
        <Icon name="download" />
        {t("export.download")}
      </a>
    </>
  );
}

/** Opens the report of a study or of one of its assets, in the page's language. */
export function ReportLinks({ study, path = "" }: { study: Study; path?: string }) {
  const report = (download?: true) => route(study, `${path}/report`, { lang: language.value, download });
  return (
    <div class="row report">
      <a class="button grow" href={report()} target="_blank" rel="noopener">
        <Icon name="document" />
        {t("export.open_report")}
      </a>
      <a class="button" href={report(true)} download>
        <Icon name="download" />
        HTML
      </a>
    </div>
  );
}

/** The run's report and downloads, and the addresses that a GIS adds its layers by. */
export function Exports({ study, onClose }: { study: Study; onClose: () => void }) {
  const tiles = `tiles/${encodeURIComponent(study.study)}`;
  const services = [
    [t("export.features"), `${studyPath(study.study)}/ogc`],
    [t("export.tiles"), `${tiles}.json`],
    [t("export.style"), `${tiles}/style.json`],
  ];
  return (
    <Dialog title={t("export.title")} onClose={onClose}>
      <Section title={t("export.report")}>
        <ReportLinks study={study} />
      </Section>
      <Section title={t("export.data")}>
        <Await answer={load<{ exports: Download[] }>(route(study, "/exports"))}>
          {({ exports }) => <Downloads all={exports} />}
        </Await>
      </Section>
      <Section title={t("export.services")}>
        {services.map(([title, path = ""]) => (
          <label class="field">
            <span>{title}</span>
            <input
              readOnly
              dir="ltr"
              value={new URL(path, document.baseURI).href}
              onFocus={(event) => event.currentTarget.select()}
            />
          </label>
        ))}
      </Section>
    </Dialog>
  );
}
