/** Checks an asset again with other values in its section. The study is not altered. */
import { useEffect, useRef, useState } from "preact/hooks";
import { assetPath, load, route, send } from "../api";
import { capital, dot, named, ordinal, t } from "../i18n";
import type { Asset, Study, Verdict } from "../model";
import { adjust, param } from "../state";
import { useAction } from "../ui/action";
import { NumberInput, Phrases } from "../ui/controls";
import { RiskBadge } from "../ui/risk";
import { Await, Failure, Loading, Notice } from "../ui/states";
import { Checks } from "./checks";

type Value = { key: string; value: number };
type Changes = Record<string, number>;
type Answer = Verdict & { notes?: string[] };

/** A key ends in its unit. The longer endings come first. */
const units = Object.entries({
  kn_m3: "kN/m³",
  kg_m3: "kg/m³",
  knm_rad: "kN·m/rad",
  kn_m: "kN/m",
  m_s: "m/s",
  knm: "kN·m",
  kpa: "kPa",
  deg: "deg",
  kn: "kN",
  kg: "kg",
  hz: "Hz",
  m: "m",
  s: "s",
  t: "t",
});

/** The values that are most often in doubt stand first; the rest are folded away. */
const common =
  /^(surcharge_kpa|(base|joint)_friction|residual_water_level_m|berthing_energy_knm|pile\.(diameter|wall)_m|armour\.mass_\w+|(backfill|\w*(layers|soil)\.\d+)\.(friction_deg|undrained_strength_kpa))$/;

/** "blocks.0.width_m" reads "Block 1 · width (m)". */
function title(key: string): string {
  const [ending = "", unit] = units.find(([suffix]) => key.endsWith(`_${suffix}`)) ?? [];
  const parts = (unit ? key.slice(0, -ending.length - 1) : key).split(".");
  const words = parts.map((part, i) =>
    /^\d+$/.test(part) ? ` ${ordinal(Number(part) + 1)}` : `${i > 0 ? dot() : ""}${named("key", part)}`,
  );
  return capital(words.join("")) + (unit ? ` (${named("unit", unit)})` : "");
}

/** The URL holds the question as "key:value,key:value". */
function asked(values: Value[]): Changes {
  const pairs = (param("set") ?? "").split(",").map((pair) => pair.split(":"));
  const sound = pairs.filter(
    ([key, value]) => values.some((v) => v.key === key) && value && Number.isFinite(Number(value)),
  );
  return Object.fromEntries(sound.map(([key, value]) => [key, Number(value)]));
}

const question = (changes: Changes) =>
  Object.entries(changes)
    .map(([key, value]) => `${key}:${value}`)
    .join();

function Form({ study, asset, values }: { study: Study; asset: Asset; values: Value[] }) {
  const changes = asked(values);
  const [typed, setTyped] = useState(changes);
  const [answer, setAnswer] = useState<{ to: string; verdict: Answer }>();
  const action = useAction();
  const result = useRef<HTMLDivElement>(null);
  const ask = () =>
    action.run(async () => {
      const verdict = await send<Answer>("POST", route(study, `${assetPath(asset.id)}/what-if`), { set: changes });
      setAnswer({ to: question(changes), verdict });
    });
  useEffect(() => {
    setTyped(changes);
    if (question(changes)) ask();
  }, [question(changes)]);
  useEffect(() => void result.current?.scrollIntoView({ block: "nearest" }), [answer]);

  const field = ({ key, value }: Value) => {
    const change = (to: number) =>
      setTyped(({ [key]: _, ...others }) => (to === value ? others : { ...others, [key]: to }));
    return (
      <NumberInput
        key={key}
        name={key}
        label={title(key)}
        value={typed[key] ?? value}
        changed={key in typed}
        onChange={change}
      />
    );
  };
  const submit = (event: Event) => {
    event.preventDefault();
    if (question(typed) === question(changes)) ask();
    else adjust({ set: question(typed) });
  };
  const reset = () => {
    setTyped({});
    action.clear();
    adjust({ set: null });
  };
  // An answer shows only beside the values that it belongs to.
  const verdict = answer?.to === question(typed) && answer.to ? answer.verdict : undefined;
  return (
    <>
      <form class="stack" onSubmit={submit}>
        <p class="muted">{t("whatif.help")}</p>
        <div class="settings">{values.filter(({ key }) => common.test(key)).map(field)}</div>
        <details class="more" open={Object.keys(changes).some((key) => !common.test(key)) || undefined}>
          <summary>{t("whatif.more")}</summary>
          <div class="settings">{values.filter(({ key }) => !common.test(key)).map(field)}</div>
        </details>
        <div class="row">
          <button
            type="submit"
            name="check"
            class="primary grow"
            disabled={action.busy || !question(typed) || Object.values(typed).some(Number.isNaN)}
          >
            {t("whatif.check")}
          </button>
          <button type="button" name="reset" disabled={!question(typed)} onClick={reset}>
            {t("whatif.reset")}
          </button>
        </div>
      </form>
      {action.busy && <Loading />}
      {action.error && <Failure error={action.error} />}
      {verdict && (
        <>
          <div class="trial" ref={result} role="status">
            <Notice>
              <span class="row">
                {t("whatif.result")} <RiskBadge risk={asset.risk} /> {t("compare.arrow")}{" "}
                <RiskBadge risk={verdict.risk} />
              </span>
              <Phrases texts={verdict.notes} />
            </Notice>
          </div>
          <Checks verdict={verdict} before={asset.checks} scenarios={study.scenarios} />
        </>
      )}
    </>
  );
}

export function WhatIf({ study, asset }: { study: Study; asset: Asset }) {
  const form = load<{ values: Value[] }>(route(study, `${assetPath(asset.id)}/what-if`));
  return <Await answer={form}>{({ values }) => <Form study={study} asset={asset} values={values} />}</Await>;
}
