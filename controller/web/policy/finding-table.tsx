import { CircleCheck, SearchX } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Finding } from '../../../compiler/index.js';
import type { FindingsView } from '../../api.js';
import { baseName, capital, matcher, plural, whole } from '../ui/format.js';
import { setParams, useParams } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { FindingKind } from './finding.js';

type Numbered = Finding & { readonly key: string };

const COLUMNS: Column<Numbered>[] = [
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

const keyOf = ({ key }: Numbered): string => key;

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
        columns={COLUMNS}
        keyOf={keyOf}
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
