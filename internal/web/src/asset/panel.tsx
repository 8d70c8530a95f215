import { useEffect } from "preact/hooks";
import { assetPath, load, route } from "../api";
import { ReportLinks } from "../exports";
import { dot, language, named, t } from "../i18n";
import { canEdit } from "../manage/session";
import { reveal } from "../map/camera";
import { vertices } from "../map/geometry";
import type { Asset, AssetFeature, Study } from "../model";
import { type Curve, HazardCurve } from "../planner/curve";
import { adjust, go, param } from "../state";
import { Choice, Facts, Section } from "../ui/controls";
import { Icon } from "../ui/icon";
import { Panel } from "../ui/panel";
import { RiskBadge } from "../ui/risk";
import { Await, Empty } from "../ui/states";
import { Checks } from "./checks";
import { Drawings } from "./drawings";
import { HazardList } from "./hazards";
import { LossTab } from "./loss";
import { WhatIf } from "./whatif";

interface TabProps {
  study: Study;
  asset: Asset;
}

function ChecksTab({ study, asset }: TabProps) {
  if (asset.checks.length === 0) return <Empty icon="question" title={t("sentence.unchecked")} />;
  return (
    <>
      <Checks verdict={asset} scenarios={study.scenarios} />
      <p class="muted">{t("check.ratio_help")}</p>
    </>
  );
}

function HazardTab({ study, asset }: TabProps) {
  const curve = asset.details?.tsunami_hazard as Curve | undefined;
  return (
    <>
      <HazardList hazards={asset} scenarios={study.scenarios} />
      {curve && (
        <Section title={t("curve.title")}>
          <HazardCurve study={study} curve={curve} />
        </Section>
      )}
      <Facts
        rows={[
          [t("column.section"), asset.section],
          [t("column.site"), asset.site],
          [t("column.grade"), asset.grade],
        ]}
      />
    </>
  );
}

const tabs = { checks: ChecksTab, drawings: Drawings, whatif: WhatIf, hazard: HazardTab, loss: LossTab };
type Tab = keyof typeof tabs;

function Body({ study, asset, sentence }: TabProps & { sentence: string }) {
  const lacking = { whatif: !asset.section, loss: !asset.details?.loss } as Partial<Record<Tab, boolean>>;
  const offered = (Object.keys(tabs) as Tab[]).filter((name) => !lacking[name]);
  const tab = offered.find((name) => name === param("tab")) ?? "checks";
  const Content = tabs[tab];
  return (
    <>
      <div class="verdict">
        <RiskBadge risk={asset.risk} />
        <p>{sentence}</p>
      </div>
      <Choice
        look="tabs"
        name="tab"
        label={t("asset.tabs")}
        value={tab}
        options={offered.map((name) => [name, t(`tab.${name}`)])}
        onChange={(name) => adjust({ tab: name })}
      />
      <Content study={study} asset={asset} />
      <ReportLinks study={study} path={assetPath(asset.id)} />
      {canEdit() && study.published && (
        <button type="button" name="edit" onClick={() => go({ edit: "change" })}>
          <Icon name="edit" />
          {t("edit.open")}
        </button>
      )}
    </>
  );
}

/** An asset's panel: one plain sentence first, and the engineer's numbers one step behind. */
export function AssetPanel({ study, id }: { study: Study; id: string }) {
  const answer = load<AssetFeature>(route(study, assetPath(id)));
  const sentence = load<{ sentence: string }>(route(study, `${assetPath(id)}/sentence`, { lang: language.value }));
  const feature = answer.data;
  useEffect(() => feature && reveal(vertices(feature.geometry), 13), [feature?.id]);
  const subtitle = feature && (
    <>
      {named("kind", feature.properties.kind)}
      {dot()}
      <bdi>{id}</bdi>
    </>
  );
  return (
    <Panel title={feature?.properties.name || id} subtitle={subtitle}>
      <Await answer={answer}>
        {({ properties }) => (
          <Await answer={sentence}>
            {(data) => <Body study={study} asset={properties} sentence={data.sentence} />}
          </Await>
        )}
      </Await>
    </Panel>
  );
}
