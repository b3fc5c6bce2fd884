import { useState } from "preact/hooks";
import { reasonOf } from "../api/http";
import { logIn, session } from "../api/live";
import type { Role } from "../api/types";
import { capitalised } from "../text/format";
import { ask, Problem } from "./dialog";

const ranks: Role[] = ["viewer", "operator", "engineer"];

function hasRole(needed: Role): boolean {
  const role = session.value?.role;
  return role != null && ranks.indexOf(role) >= ranks.indexOf(needed);
}

export function LoginForm({ reason, done }: { reason?: string; done?: (loggedIn?: true) => void }) {
  const [user, setUser] = useState("");
  const [password, setPassword] = useState("");
  const [problem, setProblem] = useState("");
  const [isBusy, setBusy] = useState(false);

  async function submit(event: Event) {
    event.preventDefault();
    setBusy(true);
    try {
      await logIn(user, password);
      done?.(true);
    } catch (failure) {
      setProblem(capitalised(reasonOf(failure)));
      setPassword("");
    }
    setBusy(false);
  }

  return (
    <form onSubmit={(event) => void submit(event)}>
      {reason && <p>{reason}</p>}
      <label>
        User
        <input
          name="user"
          autocomplete="username"
          autocapitalize="none"
          autofocus
          required
          value={user}
          onInput={(event) => setUser(event.currentTarget.value)}
        />
      </label>
      <label>
        Password
        <input
          name="password"
          type="password"
          autocomplete="current-password"
          required
          value={password}
          onInput={(event) => setPassword(event.currentTarget.value)}
        />
      </label>
      <Problem>{problem || capitalised(session.value?.no_login ?? "")}</Problem>
      <div class="actions">
        {done && (
          <button type="button" onClick={() => done()}>
            Cancel
          </button>
        )}
        <button class="primary" disabled={isBusy}>
          Log in
        </button>
      </div>
    </form>
  );
}

export function askLogin(reason?: string) {
  return ask<true>("Log in", (answer) => <LoginForm reason={reason} done={answer} />);
}

/** Asks for a log-in until the user has the role, or gives up. */
export async function obtainRole(needed: Role): Promise<boolean> {
  while (!hasRole(needed)) {
    const { user, role } = session.value ?? {};
    const present = user && role ? ` You are logged in as ${user} (${role}).` : "";
    if (!(await askLogin(`This change needs an ${needed}.${present}`))) return false;
  }
  return true;
}
