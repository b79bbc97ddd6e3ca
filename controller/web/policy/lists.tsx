import { Boxes, CircleCheck, SearchX } from 'lucide-react';
import { useDeferredValue, useMemo, type ReactNode } from 'react';
import type { Finding } from '../../../compiler/index.js';
import type { FindingsView, GridObject } from '../../api.js';
import { Badge } from '../ui/bits.js';
import { baseName, capital, matcher, plural, someOf, whole } from '../ui/format.js';
import { setParams, useParams } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { Table, type Column } from '../ui/table.js';
import { FindingKind } from './finding.js';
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

const OBJECT_COLUMNS: Column<GridObject>[] = [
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

const objectKey = ({ id }: GridObject): string => id;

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
      columns={OBJECT_COLUMNS}
      keyOf={objectKey}
      selected={object}
      onOpen={({ id }) => openObject(id)}
      empty={<Empty icon={search ? SearchX : Boxes} title={search ? 'No object fits' : 'No object has a name'} />}
    />
  );
}

type Numbered = Finding & { readonly key: string };

const FINDING_COLUMNS: Column<Numbered>[] = [
  {
    header: 'Kind',
    width: '160px',
    style: 'title',
    sortBy: ({ kind }) => kind,
    cell: (it) => <FindingKind finding={it} />,
  },
  { header: 'Finding', width: 'minmax(300px, 1fr)', style: 'wide', cell: ({ message }) => capital(message) },
  {
    header: 'Line',
    width: '180px',
    style: 'corner',
    sortBy: ({ line }) => line,
    cell: ({ file, line }) => <code className="faint clip">{`${baseName(file)}:${line}`}</code>,
  },
];

const findingKey = ({ key }: Numbered): string => key;

export function FindingTable({ view: { findings, more } }: { view: FindingsView }): ReactNode {
  const { q } = useParams();
  const rows = useMemo(() => {
    const matches = matcher(q);
    return findings.map((it, index) => ({ ...it, key: String(index) })).filter((it) => matches(it.kind, it.message));
  }, [findings, q]);
  const open = ({ kind, id }: Finding): void =>
    setParams({ tab: 'findings', rule: '', object: '', [kind === 'unused' ? 'object' : 'rule']: id }, 'step');
  return (
    <>
      {more > 0 && (
        <p className="padded faint">{`These are the first ${whole(findings.length)}. glacis check lists ${plural(more, 'other')}.`}</p>
      )}
      <Table
        label="Findings"
        rows={rows}
        columns={FINDING_COLUMNS}
        keyOf={findingKey}
        onOpen={open}
        empty={
          findings.length > 0 ? (
            <Empty icon={SearchX} title="No finding fits" />
          ) : (
            <Empty icon={CircleCheck} title="Nothing to report">
              <p>No rule is shadowed or redundant, and every object is used.</p>
            </Empty>
          )
        }
      />
    </>
  );
}
