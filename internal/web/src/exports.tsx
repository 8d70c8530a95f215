import { t } from "./i18n";
import type { Study } from "./model";
import { Dialog, Section } from "./ui/controls";

/** Downloads of the run, and the addresses that a GIS adds its layers by. */
export function Exports({ study, onClose }: { study: Study; onClose: () => void }) {
  const tiles = `tiles/${encodeURIComponent(study.study)}`;
  const services = [
    [t("export.tiles"), `${tiles}.json`],
    [t("export.style"), `${tiles}/style.json`],
  ];
  return (
    <Dialog title={t("export.title")} onClose={onClose}>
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
