import type { ReactNode } from 'react';
import type { FirewallView } from '../../api.js';
import { Status, Time } from '../ui/bits.js';
import { plural, short, whole } from '../ui/format.js';
import { ToneIcon } from '../ui/states.js';
import type { Column } from '../ui/table.js';
import { addressesOf, labelsOf, listsOf, problemsOf, STATES, urgencyOf } from './health.js';

export function State({ firewall }: { firewall: FirewallView }): ReactNode {
  const [tone, label] = STATES[firewall.state];
  return <Status tone={tone}>{label}</Status>;
}

export function Labels({ firewall }: { firewall: FirewallView }): ReactNode {
  return labelsOf(firewall).map((label) => (
    <span key={label} className="tag">
      {label}
    </span>
  ));
}

function revision({ agent, running, wanted }: FirewallView): ReactNode {
  if (!agent || !wanted || running?.revision === wanted.revision) return running?.revision;
  return (
    <span
      title={`It should run revision ${wanted.revision}`}
    >{`${running?.revision ?? 'none'} → ${wanted.revision}`}</span>
  );
}

function attention(firewall: FirewallView): ReactNode {
  const [first, ...others] = problemsOf(firewall);
  if (!first) return null;
  return (
    <span className="line" title={first.detail}>
      <ToneIcon tone={first.tone} />
      <span className="clip">
        {first.title}{' '}
        <span className="faint">
          {firewall.state === 'offline' && !firewall.ssh ? <Time at={first.since} otherwise="" /> : first.detail}
        </span>
      </span>
      {others.length > 0 && <span className="count">+{others.length}</span>}
    </span>
  );
}

function addresses(firewall: FirewallView): ReactNode {
  const all = addressesOf(firewall);
  if (all.length === 0) return null;
  return (
    <span className="line" title={all.join('\n')}>
      <code className="clip">{all[0]}</code>
      {all.length > 1 && <span className="count">+{all.length - 1}</span>}
    </span>
  );
}

function entriesOf(firewall: FirewallView): number {
  return listsOf(firewall).reduce((sum, { entries }) => sum + entries, 0);
}

function tables(firewall: FirewallView): ReactNode {
  const lists = listsOf(firewall);
  if (lists.length === 0) return null;
  return (
    <span className="line" title={lists.map(({ label, entries }) => `${label}: ${whole(entries)}`).join('\n')}>
      <span className="clip">{lists.length === 1 ? lists[0]!.label : plural(lists.length, 'table')}</span>
      <span className="faint">{short(entriesOf(firewall))}</span>
    </span>
  );
}

export const COLUMNS: Column<FirewallView>[] = [
  {
    header: 'Firewall',
    width: 'minmax(130px, 1fr)',
    style: 'title',
    sortBy: ({ name }) => name,
    cell: ({ name }) => <strong className="clip">{name}</strong>,
  },
  { header: 'State', width: '116px', style: 'corner', sortBy: urgencyOf, cell: (it) => <State firewall={it} /> },
  { header: 'Attention', width: 'minmax(170px, 2fr)', style: 'wide', cell: attention },
  { header: 'Revision', width: '84px', sortBy: ({ running }) => running?.revision ?? 0, cell: revision },
  {
    header: 'Drift',
    width: '88px',
    sortBy: ({ drift }) => drift?.repairs ?? 0,
    cell: ({ drift }) => drift && plural(drift.repairs, 'repair'),
  },
  { header: 'Addresses', width: 'minmax(160px, 1fr)', sortBy: (it) => addressesOf(it)[0] ?? '', cell: addresses },
  { header: 'Tables', width: 'minmax(130px, 1fr)', sortBy: entriesOf, cell: tables },
  {
    header: 'Labels',
    width: 'minmax(150px, 1.4fr)',
    style: 'minor',
    cell: (firewall) => (
      <span className="clip" title={labelsOf(firewall).join('\n')}>
        <Labels firewall={firewall} />
      </span>
    ),
  },
];
