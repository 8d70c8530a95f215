import { useState } from "preact/hooks";
import { assetPath, load, route } from "../api";
import { language, t } from "../i18n";
import type { Asset, Study } from "../model";
import { Dialog, Section } from "../ui/controls";
import { Await, Empty, Notice } from "../ui/states";

interface Drawing {
  name: string;
  title: string;
  url: string;
}

/** The drawings are shown as images, in which nothing can run. */
export function Drawings({ study, asset }: { study: Study; asset: Asset }) {
  const drawings = load<Drawing[]>(route(study, `${assetPath(asset.id)}/drawings`, { lang: language.value }));
  const [enlarged, enlarge] = useState<Drawing>();
  const [failed, setFailed] = useState<string[]>([]);
  const figure = (drawing: Drawing) => (
    <Section key={drawing.url} title={drawing.title}>
      {failed.includes(drawing.url) ? (
        <Notice tone="danger">{t("drawings.failed")}</Notice>
      ) : (
        <button type="button" class="drawing" title={t("drawings.enlarge")} onClick={() => enlarge(drawing)}>
          <img src={drawing.url} alt={drawing.title} onError={() => setFailed((urls) => [...urls, drawing.url])} />
        </button>
      )}
    </Section>
  );
  return (
    <>
      <Await answer={drawings}>
        {(all) => (all?.length ? all.map(figure) : <Empty icon="document" title={t("drawings.none")} />)}
      </Await>
      {enlarged && (
        <Dialog wide title={enlarged.title} onClose={() => enlarge(undefined)}>
          <img src={enlarged.url} alt={enlarged.title} />
        </Dialog>
      )}
    </>
  );
}
