/** Signing in trades a token for a cookie that scripts cannot read. The page keeps no secret. */
import { useState } from "preact/hooks";
import { load, reload, send } from "../api";
import { dot, t } from "../i18n";
import { useAction } from "../ui/action";
import { Dialog } from "../ui/controls";
import { Icon } from "../ui/icon";
import { Failure, Notice } from "../ui/states";

interface Session {
  role: "" | "viewer" | "editor";
  name?: string;
  /** Whether this address lets anyone read. */
  open: boolean;
}

const path = "api/v1/session";

export const session = (): Session => load<Session>(path).data ?? { role: "", open: true };
export const canEdit = () => session().role === "editor";

function SignInForm({ onDone }: { onDone?: () => void }) {
  const [token, setToken] = useState("");
  const action = useAction();
  const submit = (event: Event) => {
    event.preventDefault();
    action.run(async () => {
      await send("POST", path, { token: token.trim() });
      onDone?.();
      reload();
    });
  };
  return (
    <form class="stack" onSubmit={submit}>
      <label class="field">
        <span>{t("session.token")}</span>
        <input
          name="token"
          type="password"
          dir="ltr"
          required
          autocomplete="current-password"
          value={token}
          onInput={(event) => setToken(event.currentTarget.value)}
        />
      </label>
      {action.error?.status === 401 ? (
        <Notice tone="danger">{t("session.refused")}</Notice>
      ) : (
        action.error && <Failure error={action.error} />
      )}
      <button type="submit" class="primary" disabled={action.busy}>
        {t("session.sign_in")}
      </button>
      <p class="muted">
        {t("session.help")} <code dir="ltr">portrisk token create</code>
      </p>
    </form>
  );
}

export function SignIn() {
  return (
    <section class="card narrow">
      <h2>{t("session.sign_in")}</h2>
      <p>{t("session.why")}</p>
      <SignInForm />
    </section>
  );
}

export function SessionButton() {
  const [open, setOpen] = useState(false);
  const action = useAction();
  const { role, name } = session();
  const label = t(role ? "session.sign_out" : "session.sign_in");
  const signOut = () =>
    action.run(async () => {
      await send("DELETE", path);
      reload();
    });
  return (
    <>
      <button
        type="button"
        name="session"
        aria-label={label}
        title={role ? name + dot() + t(`role.${role}`) : label}
        onClick={role ? signOut : () => setOpen(true)}
      >
        <Icon name="lock" />
        <span class="word">{label}</span>
      </button>
      {open && (
        <Dialog title={t("session.sign_in")} onClose={() => setOpen(false)}>
          <SignInForm onDone={() => setOpen(false)} />
        </Dialog>
      )}
      {action.error && (
        <Dialog title={t("session.sign_out")} onClose={action.clear}>
          <Failure error={action.error} />
        </Dialog>
      )}
    </>
  );
}
