import { useEffect, useRef } from "preact/hooks";
import type { ApiError } from "../api/client";
import { Problem } from "../widgets/problem";

interface Props {
  error: ApiError | undefined;
  trying: boolean;
  logIn: (token: string) => void;
}

export function Login({ error, trying, logIn }: Props) {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    document.title = "Takt";
    input.current?.focus();
  }, []);
  const submit = (event: Event) => {
    event.preventDefault();
    logIn(input.current?.value ?? "");
  };
  return (
    <main class="login">
      <form class="card" onSubmit={submit}>
        <h1>
          <img src="/icon.svg" alt="" width="32" height="32" /> Takt
          <span class="muted">{location.host}</span>
        </h1>
        <label class="field">
          Token
          <input ref={input} type="password" autocomplete="off" required />
        </label>
        <Problem error={error} />
        <button class="primary" disabled={trying}>
          {trying ? "Logging in…" : "Log in"}
        </button>
        <p class="muted">It is kept for this tab only. To get one, run on the controller:</p>
        <code>takt token add NAME --role view --plc FOLDER</code>
        <a class="muted" href="/licences.txt">
          Licences
        </a>
      </form>
    </main>
  );
}
