import { Boxes, SearchX } from 'lucide-react';
import { useDeferredValue, useMemo, type ReactNode } from 'react';
import type { GridObject } from '../../api.js';
import { Badge } from '../ui/bits.js';
import { someOf } from '../ui/format.js';
import { useParams } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { Table, type Column } from '../ui/table.js';
import { kindOf, ObjectChip } from './object-cell.js';
import { objectsFitting } from './objects.js';
import { openObject, useSheet } from './sheet.js';

function Value({ object: { value, members } }: { object: GridObject }): ReactNode {
  const { objects } = useSheet();
  if (members.length === 0) return <code>{value}</code>;
  return <span className="faint">{someOf(members.map((id) => objects.get(id)!.name))}</span>;
}

function Remarks({ object: { id, comment } }: { object: GridObject }): ReactNode {
  const isUnused = useSheet()
    .findings.get(id)
    ?.some(({ kind }) => kind === 'unused');
  return (
    (isUnused || comment) && (
      <span className="line">
        {isUnused && <Badge>Unused</Badge>} <span className="clip">{comment}</span>
      </span>
    )
  );
}

const COLUMNS: Column<GridObject>[] = [
  {
    header: 'Object',
    width: 'minmax(180px, 1fr)',
    style: 'title',
    sortBy: ({ name }) => name,
    cell: ({ id }) => <ObjectChip id={id} withValue={false} />,
  },
  {
    header: 'Kind',
    width: '140px',
    style: 'corner',
    sortBy: ({ kind }) => kindOf(kind)[1],
    cell: ({ kind }) => kindOf(kind)[1],
  },
  {
    header: 'Value',
    width: 'minmax(200px, 1.5fr)',
    style: 'wide',
    sortBy: ({ value }) => value,
    cell: (it) => <Value object={it} />,
  },
  { header: 'Remarks', width: 'minmax(160px, 1.5fr)', style: 'wide', cell: (it) => <Remarks object={it} /> },
];

const keyOf = ({ id }: GridObject): string => id;

export function ObjectTable(): ReactNode {
  const { objects } = useSheet();
  const { q = '', object } = useParams();
  const search = useDeferredValue(q.trim().toLowerCase());
  const named = useMemo(
    () => [...objects.values()].filter(({ implicit }) => !implicit).sort((a, b) => compare(a.name, b.name)),
    [objects],
  );
  const rows = useMemo(() => {
    const fitting = search && objectsFitting(objects, search);
    return fitting ? named.filter(({ id }) => fitting.has(id)) : named;
  }, [named, objects, search]);
  return (
    <Table
      label="Objects"
      rows={rows}
      columns={COLUMNS}
      keyOf={keyOf}
      selected={object}
      onOpen={({ id }) => openObject(id)}
      empty={<Empty icon={search ? SearchX : Boxes} title={search ? 'No object fits' : 'No object has a name'} />}
    />
  );
}
