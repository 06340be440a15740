import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { token } from '../state/session.js';

export function SignIn({ reason }: { reason: string }): JSX.Element {
  const [typed, setTyped] = useState('');
  return (
    <main class="sign-in">
      <form
        class="panel"
        onSubmit={(event) => {
          event.preventDefault();
          token.value = typed.trim();
        }}
      >
        <h1>
          <img src="dashboard/icon.svg" alt="" />
          gridwarden
        </h1>
        <label for="token">Access token</label>
        <input
          id="token"
          type="password"
          autofocus
          required
          pattern="\s*[!-~]+\s*"
          autocomplete="current-password"
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        <p class={token.value ? 'critical' : 'muted'} role="alert">
          {token.value
            ? `Refused: ${reason}`
            : 'This monitor needs a token. It is kept for this tab only.'}
        </p>
        <button>Sign in</button>
      </form>
    </main>
  );
}
