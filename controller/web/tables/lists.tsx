import { ListX, ShieldBan } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { groupedBy } from '../../../compiler/collections.js';
import type { BlockView, FirewallView, SlotView } from '../../api.js';
import { listsOf } from '../fleet/health.js';
import { Status, Time } from '../ui/bits.js';
import { plural, someOf, whole } from '../ui/format.js';
import { goTo, setParams } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { Unblock } from './blocking.js';

const BLOCK_COLUMNS: Column<BlockView>[] = [
  {
    header: 'Addresses',
    width: 'minmax(0, 1.4fr)',
    style: 'title',
    sortBy: ({ cidr }) => cidr,
    cell: ({ cidr }) => <code>{cidr}</code>,
  },
  { header: 'Reason', width: 'minmax(0, 2fr)', style: 'wide', cell: ({ reason }) => reason },
  { header: 'Table', width: 'minmax(0, 1fr)', cell: ({ table }) => table ?? <span className="faint">All</span> },
  { header: 'By', width: 'minmax(0, 1fr)', sortBy: ({ author }) => author, cell: ({ author }) => author },
  { header: 'Since', width: '104px', sortBy: ({ createdAt }) => createdAt, cell: (it) => <Time at={it.createdAt} /> },
  {
    header: 'Ends',
    width: '104px',
    sortBy: ({ expiresAt }) => expiresAt ?? 'never',
    cell: (it) => <Time at={it.expiresAt} />,
  },
  {
    header: 'Change',
    width: '104px',
    style: 'corner end',
    cell: (it) => <Unblock address={it.cidr} table={it.table} className="small" />,
  },
];

const blockKey = ({ cidr, table }: BlockView): string => `${cidr} ${table}`;

export function BlockTable({ blocks }: { blocks: BlockView[] }): ReactNode {
  const rows = useMemo(() => blocks.toSorted((a, b) => b.createdAt.localeCompare(a.createdAt)), [blocks]);
  const open = ({ cidr }: BlockView): void => {
    setParams({ address: cidr }, 'step');
    document.querySelector('.page')?.scrollTo(0, 0);
  };
  const empty = (
    <Empty icon={ShieldBan} title="No central blocks">
      <p>A central block puts an address into every firewall’s blocking tables at once, with no new revision.</p>
    </Empty>
  );
  return (
    <Table
      label="Central blocks"
      rows={rows}
      columns={BLOCK_COLUMNS}
      keyOf={blockKey}
      onOpen={open}
      empty={empty}
      inFlow
    />
  );
}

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

const TABLE_COLUMNS: Column<FleetTable>[] = [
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

const tableKey = ({ key }: FleetTable): string => key;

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
    <Table
      label="Run-time tables"
      rows={tables}
      columns={TABLE_COLUMNS}
      keyOf={tableKey}
      onOpen={open}
      empty={empty}
      inFlow
    />
  );
}
