import { load, route, useSteady } from "../api";
import { t } from "../i18n";
import type { AssetPage, Study } from "../model";
import { adjust, go, param } from "../state";
import { Search, Section } from "../ui/controls";
import { RiskBadge } from "../ui/risk";
import { Await, Empty } from "../ui/states";

const listed = 6;

/** The assets most at risk, or those that match a search. It is also the way to an asset by keyboard. */
export function Finder({ study }: { study: Study }) {
  const q = param("q") ?? "";
  const page = useSteady(
    load<AssetPage>(study.asset_count > 0 && route(study, "/assets", { q, sort: "risk", limit: listed })),
  );
  if (study.asset_count === 0) return null;
  const list = ({ features, numberMatched }: AssetPage) => (
    <>
      <ul class="list">
        {features.map(({ properties: asset }) => (
          <li key={asset.id}>
            <button type="button" class="plain grow" onClick={() => go({ asset: asset.id, point: null })}>
              <b>
                <bdi>{asset.id}</bdi>
              </b>{" "}
              <bdi>{asset.name}</bdi>
            </button>
            <RiskBadge risk={asset.risk} />
          </li>
        ))}
      </ul>
      {numberMatched > listed && (
        <button type="button" onClick={() => go({ view: "assets" })}>
          {t("assets.see_all", { count: numberMatched })}
        </button>
      )}
    </>
  );
  return (
    <Section title={t("assets.most_at_risk")}>
      <Search value={q} onChange={(text) => adjust({ q: text, page: null })} />
      <Await answer={page}>
        {(found) => (found.numberMatched > 0 ? list(found) : <Empty icon="search" title={t("assets.no_match")} />)}
      </Await>
    </Section>
  );
}
