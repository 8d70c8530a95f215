import { useState } from "preact/hooks";
import { RequestError } from "../api";

/** Tracks something that the user asked of the server: whether it is under way, and why it failed. */
export function useAction() {
  const [state, setState] = useState<{ busy?: boolean; error?: RequestError }>({});
  const run = async (action: () => Promise<unknown>) => {
    setState({ busy: true });
    try {
      await action();
      setState({});
    } catch (error) {
      setState({ error: error instanceof RequestError ? error : new RequestError(-1, String(error)) });
    }
  };
  return { ...state, run, clear: () => setState({}) };
}
