import { ListX } from 'lucide-react';
import type { ReactNode } from 'react';
import { groupedBy } from '../../../compiler/collections.js';
import type { FirewallView, SlotView } from '../../api.js';
import { listsOf } from '../fleet/health.js';
import { Status, Time } from '../ui/bits.js';
import { plural, someOf, whole } from '../ui/format.js';
import { goTo } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';

/** The tables of one name, across the fleet. */
interface FleetTable {
  readonly key: string;
  readonly slots: [SlotView, ...SlotView[]];
  readonly firewalls: string[];
  readonly troubled: string[];
}

export function tablesOf(firewalls: readonly FirewallView[]): FleetTable[] {
  const all = firewalls.flatMap((firewall) => listsOf(firewall).map((slot) => ({ firewall, slot })));
  const tables = [...groupedBy(all, ({ slot }) => [`${slot.kind} ${slot.label}`])].map(([key, alike]): FleetTable => {
    const troubled = alike.filter(({ firewall, slot }) => firewall.alerts.some((it) => it.subject === slot.label));
    const names = (some: typeof alike): string[] => some.map(({ firewall }) => firewall.name);
    const slots = alike.map(({ slot }) => slot) as FleetTable['slots'];
    return { key, slots, firewalls: names(alike), troubled: names(troubled) };
  });
  return tables.sort((a, b) => b.troubled.length - a.troubled.length || a.key.localeCompare(b.key));
}

const sizesOf = ({ slots }: FleetTable): number[] => slots.map(({ entries }) => entries).sort((a, b) => a - b);
const oldestRead = ({ slots }: FleetTable): string => slots.map(({ refreshedAt }) => refreshedAt ?? '').sort()[0]!;

const COLUMNS: Column<FleetTable>[] = [
  {
    header: 'Table',
    width: 'minmax(0, 1.2fr)',
    style: 'title',
    sortBy: (it) => it.slots[0].label,
    cell: (it) => <strong className="clip">{it.slots[0].label}</strong>,
  },
  {
    header: 'State',
    width: 'minmax(0, 1.2fr)',
    style: 'corner',
    cell: ({ troubled: { length } }) => (
      <Status tone={length ? 'warn' : 'good'}>{length ? `Alert on ${plural(length, 'firewall')}` : 'No alerts'}</Status>
    ),
  },
  {
    header: 'Kind',
    width: '100px',
    style: 'minor',
    cell: ({ slots }) => (slots[0].kind === 'dns' ? 'DNS name' : 'Table'),
  },
  {
    header: 'On',
    width: 'minmax(0, 1.6fr)',
    style: 'wide',
    cell: (it) => <span className="clip">{someOf(it.firewalls, 2)}</span>,
  },
  {
    header: 'Entries',
    width: 'minmax(0, 1fr)',
    style: 'end',
    sortBy: (it) => sizesOf(it).at(-1)!,
    cell: (it) => [...new Set([sizesOf(it)[0]!, sizesOf(it).at(-1)!])].map(whole).join(' to '),
  },
  {
    header: 'Oldest read',
    width: '120px',
    style: 'end',
    sortBy: oldestRead,
    cell: (it) => <Time at={oldestRead(it)} />,
  },
];

const keyOf = ({ key }: FleetTable): string => key;

export function TableTable({ tables }: { tables: FleetTable[] }): ReactNode {
  const empty = (
    <Empty icon={ListX} title="No firewall has a run-time table">
      <p>
        Define an address such as <code>{'Blocklist: { table: blocklist.txt }'}</code>, and deny what comes from it.
      </p>
    </Empty>
  );
  const open = ({ troubled, firewalls }: FleetTable): void => goTo('fleet', { firewall: troubled[0] ?? firewalls[0] });
  return (
    <Table label="Run-time tables" rows={tables} columns={COLUMNS} keyOf={keyOf} onOpen={open} empty={empty} inFlow />
  );
}
