import { ChartLine, Compass, History, ListX, PencilLine, Route, Server, Table2, type LucideIcon } from 'lucide-react';
import { Component, lazy, Suspense, type ComponentType, type ReactNode } from 'react';
import { Link } from 'wouter';
import { FleetPage } from '../fleet/fleet-page.js';
import { Page } from '../ui/layout.js';
import { linkTo, type PageName } from '../ui/links.js';
import { Empty, Failure, Waiting } from '../ui/states.js';

/** Each is loaded when it is first opened, so the editor and the charts cost the fleet page nothing. */
const PAGES: Record<PageName, ComponentType> = {
  fleet: FleetPage,
  policy: lazy(() => import('../policy/policy-page.js')),
  change: lazy(() => import('../change/change-page.js')),
  plan: lazy(() => import('../change/plan-page.js')),
  rollout: lazy(() => import('../change/rollout-page.js')),
  trace: lazy(() => import('../trace/trace-page.js')),
  counters: lazy(() => import('../counters/counters-page.js')),
  tables: lazy(() => import('../tables/tables-page.js')),
  history: lazy(() => import('../history/history-page.js')),
  revision: lazy(() => import('../history/revision-page.js')),
};

interface Entry {
  readonly icon: LucideIcon;
  /** Its own page, then those that belong to it. */
  readonly pages: readonly [PageName, ...PageName[]];
  /** Pressed after `g`. */
  readonly key: string;
}

export const MENU: readonly Entry[] = [
  { icon: Server, pages: ['fleet'], key: 'f' },
  { icon: Table2, pages: ['policy'], key: 'p' },
  { icon: PencilLine, pages: ['change', 'plan', 'rollout'], key: 'e' },
  { icon: Route, pages: ['trace'], key: 't' },
  { icon: ChartLine, pages: ['counters'], key: 'c' },
  { icon: ListX, pages: ['tables'], key: 'b' },
  { icon: History, pages: ['history', 'revision'], key: 'h' },
];

export function CurrentPage({ name }: { name: string }): ReactNode {
  const Chosen = Object.hasOwn(PAGES, name) ? PAGES[name as PageName] : NotFound;
  return (
    <Boundary key={name}>
      <Suspense fallback={<Waiting>Loading…</Waiting>}>
        <Chosen />
      </Suspense>
    </Boundary>
  );
}

function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <Empty icon={Compass} title="The console has no such page">
        <Link href={linkTo('fleet')}>Go to the fleet</Link>
      </Empty>
    </Page>
  );
}

/** The usual cause is an upgrade of the controller, after which the files that this tab knows are gone. */
class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error: new Error(`this page cannot be shown, and reloading it may help: ${error.message}`) };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <Page title="Something went wrong">
        <div className="padded">
          <Failure error={this.state.error} retry={() => location.reload()} />
        </div>
      </Page>
    );
  }
}
