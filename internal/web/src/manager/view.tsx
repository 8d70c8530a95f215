import { AssetPanel } from "../asset/panel";
import { t } from "../i18n";
import { assetTheme } from "../map/assets";
import { MapPane } from "../map/pane";
import { coastline } from "../map/style";
import type { Study } from "../model";
import { About } from "../planner/about";
import { param } from "../state";
import { Empty } from "../ui/states";
import { AssetTable, mapFilters } from "./table";

export function ManagerView({ study }: { study: Study }) {
  const asset = param("asset");
  return (
    <main>
      <aside class="side wide" aria-label={t("view.assets")}>
        <div class="scroll">
          {study.asset_count > 0 ? (
            <AssetTable study={study} />
          ) : (
            <Empty icon="table" title={t("assets.none")}>
              {t("assets.none_remedy")}
            </Empty>
          )}
          <About study={study} />
        </div>
      </aside>
      <div class="maps">
        <MapPane study={study} themes={[coastline, assetTheme(study, mapFilters())]} />
      </div>
      {asset && <AssetPanel key={asset} study={study} id={asset} />}
    </main>
  );
}
