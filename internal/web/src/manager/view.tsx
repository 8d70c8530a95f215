import { AssetPanel } from "../asset/panel";
import { t } from "../i18n";
import { canEdit } from "../manage/session";
import { AddAsset } from "../manage/view";
import { assetTheme, haloLayers } from "../map/assets";
import { Swatch } from "../map/legend";
import { MapPane } from "../map/pane";
import { coastline, type Theme } from "../map/style";
import type { Study } from "../model";
import { About } from "../planner/about";
import { go, param } from "../state";
import { Choice } from "../ui/controls";
import { Empty } from "../ui/states";
import { hasLoss, LossPane } from "./loss";
import type { RetrofitPlan } from "./model";
import { PlanPane, usePlan } from "./plan";
import { AssetTable, mapFilters } from "./table";

const panes = ["table", "plan", "loss"] as const;

function planTheme(plan?: RetrofitPlan): Theme {
  const colour = "#9b7bea";
  const ids = plan?.selected?.map((retrofit) => retrofit.asset) ?? [];
  return {
    layers: haloLayers("planned", ids, colour),
    legend: { title: "", entries: [{ key: <Swatch colour={colour} />, text: t("plan.legend") }] },
  };
}

export function ManagerView({ study }: { study: Study }) {
  const asset = param("asset");
  const pane = panes.find((name) => name === param("pane")) ?? "table";
  const plan = usePlan(study, pane === "plan" && hasLoss(study));
  const content = () => {
    if (study.asset_count === 0) {
      return (
        <Empty icon="table" title={t("assets.none")}>
          {t("assets.none_remedy")}
        </Empty>
      );
    }
    if (pane === "table") return <AssetTable study={study} />;
    if (!hasLoss(study)) {
      return (
        <Empty icon="question" title={t("loss.none")}>
          {t("loss.none_remedy")}
        </Empty>
      );
    }
    return pane === "plan" ? <PlanPane answer={plan} /> : <LossPane study={study} />;
  };
  const themes = [
    coastline,
    ...(pane === "plan" && plan.data ? [planTheme(plan.data)] : []),
    assetTheme(study, pane === "table" ? mapFilters() : []),
  ];
  return (
    <main>
      <aside class="side wide" aria-label={t("view.assets")}>
        <Choice
          look="tabs"
          name="pane"
          label={t("view.assets")}
          value={pane}
          options={panes.map((name) => [name, t(`pane.${name}`)])}
          onChange={(name) => go({ pane: name })}
        />
        <div class="scroll" key={pane}>
          {content()}
          {pane === "table" && canEdit() && <AddAsset />}
          <About study={study} />
        </div>
      </aside>
      <div class="maps">
        <MapPane study={study} themes={themes} />
      </div>
      {asset && <AssetPanel key={asset} study={study} id={asset} />}
    </main>
  );
}
