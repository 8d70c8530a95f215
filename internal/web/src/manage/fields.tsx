import { useState } from "preact/hooks";
import { named, t } from "../i18n";
import type { Study } from "../model";
import { type Option, Select } from "../ui/controls";
import { type Columns, ownColumns } from "./draft";

const kinds = ["quay", "breakwater", "dolphin", "building", "barrier", "equipment"];
const grades = ["S1", "S2", "A", "B", "C"];

interface Props {
  study: Study;
  columns: Columns;
  adding: boolean;
  onChange: (columns: Columns) => void;
}

/** The columns of an asset's row in the inventory. */
export function Fields({ study, columns, adding, onChange }: Props) {
  const [column, setColumn] = useState("");
  const set = (name: string) => (value: string) => onChange({ ...columns, [name]: value });
  const text = (name: string, label: string, more = {}) => (
    <label class="field" key={name}>
      <span>{label}</span>
      <input
        name={name}
        dir="auto"
        value={columns[name] ?? ""}
        onInput={(event) => set(name)(event.currentTarget.value)}
        {...more}
      />
    </label>
  );
  const optional = (name: "section" | "site" | "grade", choices: string[]) => (
    <Select
      name={name}
      label={t(`column.${name}`)}
      value={columns[name] ?? ""}
      options={[["", t("edit.not_given")], ...choices.map((choice): Option => [choice, choice])]}
      onChange={set(name)}
    />
  );
  const sections = Object.keys(study.sections).filter((name) => study.sections[name] === columns.kind);
  const others = Object.keys(columns).filter((name) => !ownColumns.some((own) => own === name));
  const addColumn = () => {
    onChange({ [column.trim()]: "", ...columns });
    setColumn("");
  };
  return (
    <>
      <div class="row">
        {text("id", t("column.id"), { required: true, disabled: !adding })}
        <Select
          name="kind"
          label={t("column.kind")}
          value={columns.kind ?? ""}
          options={[...new Set([...kinds, ...Object.keys(study.kinds)])].map((kind) => [kind, named("kind", kind)])}
          onChange={(kind) => onChange({ ...columns, kind, section: "" })}
        />
      </div>
      {text("name", t("column.name"))}
      <div class="row">
        {sections.length > 0 && optional("section", sections)}
        {study.sites.length > 0 && optional("site", study.sites)}
      </div>
      <div class="row">
        {optional("grade", grades)}
        {text("value", t("column.value"), { inputMode: "decimal" })}
      </div>
      <div class="row">{others.map((name) => text(name, name))}</div>
      <div class="row">
        <div class="field">
          <input
            name="column"
            dir="ltr"
            aria-label={t("edit.column")}
            placeholder="storeys"
            value={column}
            onInput={(event) => setColumn(event.currentTarget.value)}
          />
        </div>
        <button type="button" name="add-column" disabled={column.trim() === ""} onClick={addColumn}>
          {t("edit.column")}
        </button>
      </div>
    </>
  );
}
