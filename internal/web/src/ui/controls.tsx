import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { capital, parseNumber, phrase, t } from "../i18n";
import { Icon, IconButton } from "./icon";

export type Option = [value: string, title: string];

interface ChoiceProps {
  name: string;
  label: string;
  value: string;
  options: Option[];
  onChange: (value: string) => void;
}

export function Select({ name, label, value, options, onChange }: ChoiceProps) {
  return (
    <label class="field">
      <span>{label}</span>
      <select name={name} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([key, title]) => (
          <option key={key} value={key}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
}

/** Radio buttons that look like chips or tabs; the browser gives them their arrow keys. */
export function Choice({
  name,
  label,
  value,
  options,
  onChange,
  look = "chips",
}: ChoiceProps & { look?: "chips" | "tabs" }) {
  return (
    <fieldset class={look}>
      <legend class={look === "tabs" ? "unseen" : undefined}>{label}</legend>
      {options.map(([key, title]) => (
        <label key={key}>
          <input type="radio" name={name} value={key} checked={key === value} onChange={() => onChange(key)} />
          <span>{title}</span>
        </label>
      ))}
    </fieldset>
  );
}

/** Runs an action once its calls have paused, so that typing or sliding asks the server only once. */
export function useDebounced<T>(action: (value: T) => void, milliseconds = 200): (value: T) => void {
  const timer = useRef(0);
  useEffect(() => () => clearTimeout(timer.current), []);
  return (value) => {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => action(value), milliseconds);
  };
}

/** A value that a control shows at once and commits after a pause. */
export function useDraft<T>(value: T, commit: (value: T) => void): [T, (value: T) => void] {
  const [draft, setDraft] = useState(value);
  const later = useDebounced(commit);
  useEffect(() => setDraft(value), [value]);
  return [
    draft,
    (next) => {
      setDraft(next);
      later(next);
    },
  ];
}

export function Search(props: { value: string; onChange: (value: string) => void }) {
  const [text, setText] = useDraft(props.value, props.onChange);
  return (
    <label class="search">
      <Icon name="search" />
      <input
        type="search"
        name="q"
        aria-label={t("assets.search")}
        placeholder={t("assets.search")}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
    </label>
  );
}

export function Section(props: { title: string; children: ComponentChildren }) {
  return (
    <section>
      <h3>{props.title}</h3>
      {props.children}
    </section>
  );
}

export function Stat(props: { label: string; value: string; tone?: "danger" | "good"; name?: string }) {
  return (
    <div class={`stat ${props.tone ?? ""}`} data-stat={props.name}>
      <strong>{props.value}</strong>
      <span>{props.label}</span>
    </div>
  );
}

/** Pairs of a label and a value; a pair with no value is left out. */
export function Facts({ rows }: { rows: [label: string, value: ComponentChildren][] }) {
  return (
    <dl class="facts">
      {rows
        .filter(([, value]) => value !== undefined && value !== null && value !== false && value !== "")
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** A modal dialog. The browser traps the focus in it, closes it on Escape and gives the focus back. */
export function Dialog(props: { title: string; wide?: boolean; onClose: () => void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={props.wide ? "wide" : undefined} aria-labelledby={heading} onClose={props.onClose}>
      <header>
        <h2 id={heading}>{props.title}</h2>
        <IconButton icon="close" label={t("action.close")} onClick={() => dialog.current?.close()} />
      </header>
      {props.children}
    </dialog>
  );
}

/** Asks before something that others will see, or that cannot be undone. */
export function Confirm(props: { question: string; answer: string; onConfirm: () => void; onClose: () => void }) {
  return (
    <Dialog title={props.answer} onClose={props.onClose}>
      <p>{props.question}</p>
      <form class="row" method="dialog">
        <button type="submit" name="confirm" class="primary" onClick={props.onConfirm}>
          {props.answer}
        </button>
        <button type="submit">{t("action.cancel")}</button>
      </form>
    </Dialog>
  );
}

/** A number typed in either language's digits. It reports NaN while the text is no number, or is below the least. */
export function NumberInput(props: {
  name: string;
  label: ComponentChildren;
  value: number;
  least?: number;
  changed?: boolean;
  onChange: (value: number) => void;
}) {
  const [typed, setTyped] = useState<string>();
  const read = (text: string) => (parseNumber(text) >= (props.least ?? -Infinity) ? parseNumber(text) : Number.NaN);
  const text = typed ?? String(props.value);
  return (
    <label>
      <span>{props.label}</span>
      <input
        name={props.name}
        dir="ltr"
        inputMode={props.least === 0 ? "decimal" : undefined}
        class={props.changed ? "changed" : undefined}
        aria-invalid={Number.isNaN(read(text))}
        value={text === "NaN" ? "" : text}
        onBlur={() => setTyped(undefined)}
        onInput={({ currentTarget }) => {
          setTyped(currentTarget.value);
          props.onChange(read(currentTarget.value));
        }}
      />
    </label>
  );
}

/** Notes that the assessment wrote in English, translated where the catalogue can. */
export function Phrases({ texts }: { texts?: string[] | null }) {
  if (!texts?.length) return null;
  return (
    <ul class="phrases">
      {texts.map((text) => (
        <li dir="auto">{capital(phrase(text))}</li>
      ))}
    </ul>
  );
}
