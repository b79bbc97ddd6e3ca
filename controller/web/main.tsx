import { QueryClientProvider } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { queryClient } from './data/queries.js';
import { session } from './data/session.js';
import { useStore } from './data/store.js';
import { Shell } from './shell/shell.js';
import { SignIn, tokenInLink } from './shell/sign-in.js';
import { applyTheme } from './shell/theme.js';
import './styles/index.css';

function Console(): ReactNode {
  const [current, token] = [useStore(session), useStore(tokenInLink)];
  return current && !token ? <Shell key={current.csrfToken} /> : <SignIn />;
}

applyTheme();
createRoot(document.getElementById('root')!).render(
  <QueryClientProvider client={queryClient}>
    <Console />
  </QueryClientProvider>,
);
