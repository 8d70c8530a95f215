import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../i18n";
import { go } from "../state";
import { IconButton } from "./icon";

const close = () => go({ asset: null, point: null, edit: null });

/** The panel of what was picked. It takes the focus, closes on Escape, and then gives the focus back. */
export function Panel(props: { title: string; subtitle?: ComponentChildren; children: ComponentChildren }) {
  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement;
    const onKey = (event: KeyboardEvent) => {
      if (event.key === "Escape" && !document.querySelector("dialog[open]")) close();
    };
    panel.current?.focus({ preventScroll: true });
    addEventListener("keydown", onKey);
    return () => {
      removeEventListener("keydown", onKey);
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);
  return (
    <aside class="panel" ref={panel} tabIndex={-1} aria-label={props.title}>
      <header>
        <div>
          <h2>
            <bdi>{props.title}</bdi>
          </h2>
          {props.subtitle && <p class="muted">{props.subtitle}</p>}
        </div>
        <IconButton icon="close" label={t("action.close")} onClick={close} />
      </header>
      <div class="scroll">{props.children}</div>
    </aside>
  );
}
