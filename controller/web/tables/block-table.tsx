import { ShieldBan } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { BlockView } from '../../api.js';
import { Time } from '../ui/bits.js';
import { setParams } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { Unblock } from './blocking.js';

const COLUMNS: Column<BlockView>[] = [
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

const keyOf = ({ cidr, table }: BlockView): string => `${cidr} ${table}`;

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
    <Table label="Central blocks" rows={rows} columns={COLUMNS} keyOf={keyOf} onOpen={open} empty={empty} inFlow />
  );
}
