import { Plus, SearchX, Server } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { FirewallView } from '../../api.js';
import { hasLabels } from '../../labels.js';
import { UnderWay } from '../change/under-way.js';
import { useFirewalls } from '../data/queries.js';
import { useRole } from '../data/session.js';
import { Status, type Tone } from '../ui/bits.js';
import { Button, SearchBox } from '../ui/controls.js';
import { matcher, plural, whole } from '../ui/format.js';
import { Page } from '../ui/layout.js';
import { linkTo, setParams, useParams } from '../ui/links.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { Table } from '../ui/table.js';
import { COLUMNS } from './columns.js';
import { EnrolDialog } from './enrol-dialog.js';
import { FirewallPanel } from './firewall-panel.js';
import { addressesOf, healthOf, labelsOf, problemsOf, STATES, urgencyOf, type Health } from './health.js';
import { LabelFilter } from './label-filter.js';

const TILES: [Health, Tone, string][] = [
  ['problem', 'bad', 'Need attention'],
  ['changing', 'busy', 'Changing'],
  ['well', 'good', 'Healthy'],
  ['idle', 'plain', 'Not set up'],
];

const keyOf = ({ name }: FirewallView): string => name;

export function FleetPage(): ReactNode {
  const query = useFirewalls();
  const { firewall: name } = useParams();
  const open = query.data?.find((each) => each.name === name);
  const [enrolling, setEnrolling] = useState<string>();
  const enrol = useRole('admin') && (
    <Button className="primary" onClick={() => setEnrolling('')}>
      <Plus /> Enrol a firewall
    </Button>
  );
  return (
    <Page
      title="Fleet"
      beside={query.data && <span className="faint">{plural(query.data.length, 'firewall')}</span>}
      actions={enrol}
      panel={open && <FirewallPanel key={open.name} firewall={open} onEnrol={() => setEnrolling(open.name)} />}
    >
      {name && query.data && !open && <Notice tone="plain">The fleet has no firewall named “{name}”.</Notice>}
      <Loaded query={query}>
        {(firewalls) =>
          firewalls.length > 0 ? (
            <Fleet firewalls={firewalls} />
          ) : (
            <Empty icon={Server} title="No firewalls yet">
              <p>
                <Link href={linkTo('change')}>Write or upload a policy</Link>, and enrol each firewall that it names.
                Either can come first.
              </p>
            </Empty>
          )
        }
      </Loaded>
      {enrolling !== undefined && <EnrolDialog name={enrolling} onClose={() => setEnrolling(undefined)} />}
    </Page>
  );
}

function searchable(firewall: FirewallView): string[] {
  const { name, state, agent } = firewall;
  const problems = problemsOf(firewall).flatMap(({ title, detail }) => [title, detail]);
  return [
    name,
    STATES[state][1],
    agent?.hostname ?? '',
    agent?.address ?? '',
    ...addressesOf(firewall),
    ...labelsOf(firewall),
    ...problems,
  ];
}

function Fleet({ firewalls }: { firewalls: FirewallView[] }): ReactNode {
  const { q, label, show, firewall: selected } = useParams();
  const search = useDeferredValue(q);
  const ranked = useMemo(
    () =>
      firewalls
        .map((firewall) => ({ firewall, urgency: urgencyOf(firewall), health: healthOf(firewall) }))
        .sort((a, b) => a.urgency - b.urgency || compare(a.firewall.name, b.firewall.name)),
    [firewalls],
  );
  const found = useMemo(() => {
    const matches = matcher(search);
    return ranked.filter(({ firewall }) => hasLabels(firewall.labels, label) && matches(...searchable(firewall)));
  }, [ranked, search, label]);
  const rows = useMemo(
    () => found.filter(({ health }) => !show || health === show).map(({ firewall }) => firewall),
    [found, show],
  );
  return (
    <>
      <UnderWay />
      <div className="tiles" role="group" aria-label="Show only">
        {TILES.map(([health, tone, title]) => {
          const count = found.filter((each) => each.health === health).length;
          const toggle = (): void => setParams({ show: show === health ? '' : health });
          return (
            <button
              key={health}
              type="button"
              className={count ? tone : ''}
              aria-pressed={show === health}
              onClick={toggle}
            >
              <Status tone={count ? tone : 'plain'}>{title}</Status>
              <strong>{whole(count)}</strong>
            </button>
          );
        })}
      </div>
      <div className="toolbar">
        <SearchBox label="Search names, addresses, problems" />
        <LabelFilter firewalls={firewalls} />
        {rows.length < firewalls.length && (
          <span className="faint" role="status">{`${whole(rows.length)} of ${whole(firewalls.length)}`}</span>
        )}
      </div>
      <Table
        label="Firewalls"
        rows={rows}
        columns={COLUMNS}
        keyOf={keyOf}
        classOf={() => 'dashed'}
        selected={selected}
        onOpen={({ name }) => setParams({ firewall: name }, 'step')}
        empty={
          <Empty icon={SearchX} title="No firewall fits">
            <Link href={linkTo('fleet')}>Clear the filters</Link>
          </Empty>
        }
      />
    </>
  );
}
