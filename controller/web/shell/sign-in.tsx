import { useMutation } from '@tanstack/react-query';
import { useEffect, type ReactNode } from 'react';
import { signIn } from '../data/client.js';
import { wasCutOff } from '../data/session.js';
import { Store, useStore } from '../data/store.js';
import { Command } from '../ui/bits.js';
import { Button, Field, Form } from '../ui/controls.js';
import { useTitle } from '../ui/hooks.js';
import { Failure, Notice } from '../ui/states.js';
import { Logo } from './logo.js';

/** A link can carry a token after `#`, which no server sees. It leaves the address bar at once. */
function takeToken(): string | undefined {
  const token = /^#token=([\w-]+)$/.exec(location.hash)?.[1];
  if (token) history.replaceState(null, '', location.pathname + location.search);
  return token;
}

export const tokenInLink = new Store(takeToken());
addEventListener('hashchange', () => tokenInLink.set(takeToken()));

export function SignIn(): ReactNode {
  useTitle('Sign in');
  const { mutate, error, isPending } = useMutation({ mutationFn: signIn, onSettled: () => tokenInLink.set(undefined) });
  const [token, isCutOff] = [useStore(tokenInLink), useStore(wasCutOff)];
  useEffect(() => void (token && mutate(token)), [token, mutate]);
  return (
    <main className="sign-in">
      <Logo />
      <Form className="card stack" onSubmit={(values) => mutate(values.token ?? '')}>
        <h1>Sign in</h1>
        {isCutOff && !error && <Notice tone="busy">Your session has ended. Sign in to go on where you were.</Notice>}
        <Field label="API token" name="token" type="password" autoComplete="current-password" required autoFocus />
        <Failure error={error} />
        <Button type="submit" className="primary" busy={isPending}>
          Sign in
        </Button>
      </Form>
      <div className="stack faint">
        <p>
          The first token is in <code>admin.token</code>, in the controller’s data directory. Give each person one of
          their own, so that the audit log can name them:
        </p>
        <Command>glacis token create NAME --role operator</Command>
      </div>
    </main>
  );
}
