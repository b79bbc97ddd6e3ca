import { LogOut, Moon, Sun, SunMoon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { usePathname } from 'wouter/use-browser-location';
import { draft } from '../change/draft.js';
import { signOut } from '../data/client.js';
import { useLiveUpdates } from '../data/events.js';
import { useFirewalls, useRollouts } from '../data/queries.js';
import { session } from '../data/session.js';
import { useStore } from '../data/store.js';
import { healthOf } from '../fleet/health.js';
import { Status } from '../ui/bits.js';
import { capital, whole, words } from '../ui/format.js';
import { linkTo } from '../ui/links.js';
import { Logo } from './logo.js';
import { CurrentPage, MENU } from './pages.js';
import { Shortcuts } from './shortcuts.js';
import { theme, THEMES } from './theme.js';

export function Shell(): ReactNode {
  const name = usePathname().split('/')[2] || 'fleet';
  const isLive = useLiveUpdates();
  const { name: user, role } = useStore(session) ?? {};
  const leave = (): void => {
    draft.set(null);
    void signOut();
  };
  return (
    <div className="shell">
      <a className="skip" href="#main">
        Skip to the page
      </a>
      <header className="brand">
        <Logo />
        <span role="status">
          <Status tone={isLive ? 'good' : 'bad'}>{isLive ? 'Live' : 'Offline'}</Status>
        </span>
      </header>
      <Menu current={name} />
      <footer className="account">
        <span className="who">
          <strong>{user}</strong>
          <small>{capital(role ?? '')}</small>
        </span>
        <Shortcuts />
        <ThemeButton />
        <button type="button" className="icon" aria-label="Sign out" title="Sign out" onClick={leave}>
          <LogOut />
        </button>
      </footer>
      <main id="main" tabIndex={-1}>
        {!isLive && (
          <p className="stale" role="alert">
            The controller does not answer, so this may be out of date. Trying again…
          </p>
        )}
        <div className="sheets">
          <CurrentPage name={name} />
        </div>
      </main>
    </div>
  );
}

function Menu({ current }: { current: string }): ReactNode {
  const troubled = useFirewalls().data?.filter((firewall) => healthOf(firewall) === 'problem').length;
  const underWay = useRollouts().data?.filter(({ finishedAt }) => finishedAt === null) ?? [];
  const hasDraft = useStore(draft) !== null;
  return (
    <nav className="menu" aria-label="Pages">
      {MENU.map(({ icon: Icon, pages }) => (
        <Link key={pages[0]} href={linkTo(pages[0])} aria-current={pages.some((it) => it === current) && 'page'}>
          <Icon />
          {capital(pages[0])}
          {pages[0] === 'fleet' && Boolean(troubled) && (
            <span className="count bad" title="Need attention">
              {whole(troubled!)}
            </span>
          )}
          {pages[0] === 'change' && hasDraft && <span className="count desk">Draft</span>}
        </Link>
      ))}
      {underWay.slice(0, 3).map(({ id, state, wave, waves }) => (
        <Link key={id} href={linkTo('rollout', { id })} className="under-way desk">
          <Status tone={state === 'running' ? 'busy' : 'warn'}>Rollout {id}</Status>
          <small>{`${words(state)}, wave ${wave} of ${waves.length}`}</small>
        </Link>
      ))}
    </nav>
  );
}

function ThemeButton(): ReactNode {
  const current = useStore(theme);
  const next = THEMES[(THEMES.indexOf(current) + 1) % THEMES.length]!;
  const label = `Theme: ${current}. Switch to ${next}`;
  return (
    <button type="button" className="icon" aria-label={label} title={label} onClick={() => theme.set(next)}>
      {current === 'light' ? <Sun /> : current === 'dark' ? <Moon /> : <SunMoon />}
    </button>
  );
}
