import type { ExpressionSpecification } from "maplibre-gl";
import { load, route, useSteady } from "../api";
import { checkTitle, ratioText } from "../asset/checks";
import { dot, named, number, t } from "../i18n";
import { type Asset, type AssetPage, risks, type Study } from "../model";
import { adjust, go, numberParam, param } from "../state";
import { Search } from "../ui/controls";
import { Icon } from "../ui/icon";
import { RiskBadge, RiskSymbol } from "../ui/risk";
import { Await, Empty } from "../ui/states";

const pageSize = 50;

/** The columns that sort, and whether the first click puts the greatest on top. */
const greatestFirst = { id: false, name: false, risk: true, ratio: true };
type Column = keyof typeof greatestFirst;

const chosenRisks = () => risks.filter((risk) => param("risk")?.split(",").includes(risk));
const chosenSort = () =>
  (Object.keys(greatestFirst).includes(param("sort")?.replace(/^-/, "") ?? "") && param("sort")) || "risk";

/** The table's filters as the map applies them. */
export function mapFilters(): ExpressionSpecification[] {
  const [kind, q, chosen] = [param("kind"), param("q")?.trim().toLowerCase(), chosenRisks()];
  const holds = (key: string): ExpressionSpecification => ["in", q ?? "", ["downcase", ["to-string", ["get", key]]]];
  const filters: ExpressionSpecification[] = [];
  if (chosen.length > 0) filters.push(["in", ["get", "risk"], ["literal", chosen]]);
  if (kind) filters.push(["==", ["get", "kind"], kind]);
  if (q) filters.push(["any", holds("id"), holds("name")]);
  return filters;
}

function Filters({ study }: { study: Study }) {
  const chosen = chosenRisks();
  const toggle = (risk: string) =>
    go({ risk: risks.filter((r) => chosen.includes(r) !== (r === risk)).join(), page: null });
  return (
    <div class="stack">
      <fieldset class="chips">
        <legend class="unseen">{t("column.risk")}</legend>
        {risks.map((risk) => (
          <label key={risk}>
            <input
              type="checkbox"
              name="risk"
              value={risk}
              checked={chosen.includes(risk)}
              onChange={() => toggle(risk)}
            />
            <span>
              <RiskSymbol risk={risk} />
              {t(`risk.${risk}`)} <b>{number(study.risks[risk] ?? 0)}</b>
            </span>
          </label>
        ))}
      </fieldset>
      <div class="row">
        <Search value={param("q") ?? ""} onChange={(q) => adjust({ q, page: null })} />
        <div class="field">
          <select
            name="kind"
            aria-label={t("column.kind")}
            value={param("kind") ?? ""}
            onChange={(event) => go({ kind: event.currentTarget.value, page: null })}
          >
            <option value="">{t("assets.all_kinds")}</option>
            {Object.keys(study.kinds).map((kind) => (
              <option value={kind}>{named("kind", kind)}</option>
            ))}
          </select>
        </div>
      </div>
    </div>
  );
}

function Heading({ column, figure }: { column: Column; figure?: boolean }) {
  const sort = chosenSort();
  const active = sort.replace(/^-/, "") === column;
  const order = greatestFirst[column] !== sort.startsWith("-") ? "descending" : "ascending";
  return (
    <th scope="col" class={figure ? "figure" : undefined} aria-sort={active ? order : undefined}>
      <button
        type="button"
        class="plain"
        data-sort={column}
        onClick={() => go({ sort: sort === column ? `-${column}` : column, page: null })}
      >
        {t(`column.${column}`)}
        {active && <Icon name="chevron" />}
      </button>
    </th>
  );
}

function Row({ asset }: { asset: Asset }) {
  const check = asset.governing_check;
  return (
    // The button takes the keyboard, and its click reaches the row.
    <tr
      class="pickable"
      data-asset={asset.id}
      aria-current={asset.id === param("asset")}
      onClick={() => go({ asset: asset.id, point: null, edit: null })}
    >
      <th scope="row">
        <button type="button" class="plain">
          <b>
            <bdi>{asset.id}</bdi>
          </b>
        </button>
      </th>
      <td>
        <bdi>{asset.name}</bdi>
        <small>
          {named("kind", asset.kind)}
          {check && dot() + checkTitle(check)}
        </small>
      </td>
      <td>
        <RiskBadge risk={asset.risk} />
      </td>
      <td class="figure">{(check && ratioText(check)) || "—"}</td>
    </tr>
  );
}

function Pager({ page, total }: { page: number; total: number }) {
  const pages = Math.ceil(total / pageSize);
  return (
    <div class="row">
      <span class="muted grow" role="status">
        {t("assets.range", { from: (page - 1) * pageSize + 1, to: Math.min(page * pageSize, total), total })}
      </span>
      {pages > 1 && (
        <>
          <button type="button" disabled={page === 1} onClick={() => go({ page: page - 1 })}>
            {t("action.previous")}
          </button>
          <button type="button" disabled={page >= pages} onClick={() => go({ page: page + 1 })}>
            {t("action.next")}
          </button>
        </>
      )}
    </div>
  );
}

/** The server sorts, filters and pages, so the table is as quick for a town as for a port. */
export function AssetTable({ study }: { study: Study }) {
  const page = Math.max(Math.floor(numberParam("page") ?? 1), 1);
  const query = {
    q: param("q"),
    kind: param("kind"),
    risk: chosenRisks().join(),
    sort: chosenSort(),
    limit: pageSize,
    offset: (page - 1) * pageSize,
  };
  const answer = useSteady(load<AssetPage>(route(study, "/assets", query)));
  const table = ({ features, numberMatched }: AssetPage) => (
    <>
      <table class={answer.stale ? "assets stale" : "assets"} aria-busy={answer.stale}>
        <thead>
          <tr>
            <Heading column="id" />
            <Heading column="name" />
            <Heading column="risk" />
            <Heading column="ratio" figure />
          </tr>
        </thead>
        <tbody>
          {features.map(({ properties }) => (
            <Row key={properties.id} asset={properties} />
          ))}
        </tbody>
      </table>
      <Pager page={page} total={numberMatched} />
    </>
  );
  const nothing = (
    <Empty icon="search" title={t("assets.no_match")}>
      <button type="button" onClick={() => go({ q: null, kind: null, risk: null, page: null })}>
        {t("assets.clear")}
      </button>
    </Empty>
  );
  return (
    <>
      <Filters study={study} />
      <Await answer={answer}>{(found) => (found.features.length > 0 ? table(found) : nothing)}</Await>
    </>
  );
}
