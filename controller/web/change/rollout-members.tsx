import { CircleCheck, SearchX } from 'lucide-react';
import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { groupedBy } from '../../../compiler/collections.js';
import type { MemberState, MemberView } from '../../api.js';
import { Status, Time } from '../ui/bits.js';
import { SearchBox, Tabs, type Choice } from '../ui/controls.js';
import { capital, matcher } from '../ui/format.js';
import { goTo, setParams, useParams } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { Table, type Column } from '../ui/table.js';
import { MEMBER_STATES } from './rollout-words.js';

/** So many need no search. */
const FEW = 10;
/** What has gone wrong, and then what is being waited for. The others go by their wave. */
const FIRST: MemberState[] = ['failed', 'offline', 'sent', 'reverting'];

const COLUMNS: Column<MemberView>[] = [
  {
    header: 'Firewall',
    width: 'minmax(160px, 1fr)',
    style: 'title',
    sortBy: (it) => it.firewall,
    cell: (it) => <strong className="clip">{it.firewall}</strong>,
  },
  {
    header: 'State',
    width: '140px',
    style: 'corner',
    sortBy: ({ state }) => state,
    cell: ({ state }) => <Status tone={MEMBER_STATES[state][0]}>{MEMBER_STATES[state][1]}</Status>,
  },
  { header: 'Wave', width: '80px', sortBy: ({ wave }) => wave, cell: ({ wave }) => wave },
  { header: 'Since', width: '120px', sortBy: ({ since }) => since, cell: ({ since }) => <Time at={since} /> },
  { header: 'Detail', width: 'minmax(200px, 2fr)', style: 'wide', cell: ({ detail }) => detail && capital(detail) },
];

const keyOf = ({ firewall }: MemberView): string => firewall;

function urgencyOf({ state, wave, detail }: MemberView): number {
  // On the way back, only its detail tells of the firewall that failed.
  if (detail !== null) return -FIRST.length - Number(state === 'failed');
  return FIRST.includes(state) ? FIRST.indexOf(state) - FIRST.length + 1 : wave;
}

export function Members({ members }: { members: readonly MemberView[] }): ReactNode {
  const { q, show = '' } = useParams();
  const search = useDeferredValue(q);
  const found = useMemo(() => {
    const matches = matcher(search);
    return members
      .filter(({ firewall, detail }) => matches(firewall, detail))
      .sort((a, b) => urgencyOf(a) - urgencyOf(b) || compare(a.firewall, b.firewall));
  }, [members, search]);
  const byState = useMemo(() => groupedBy(found, ({ state }): string[] => ['', state]), [found]);
  const states = [['', ['', 'All']] as const, ...Object.entries(MEMBER_STATES)];
  const tabs = states.flatMap(([state, [, label]]): Choice[] =>
    byState.has(state) || [show, ''].includes(state) ? [[state, label, byState.get(state)?.length ?? 0]] : [],
  );
  return (
    <>
      {members.length > FEW && (
        <div className="toolbar tabbed">
          <Tabs label="Show only" value={show} choices={tabs} onChange={(to) => setParams({ show: to })} />
          <SearchBox label="Search names and details" />
        </div>
      )}
      <Table
        label="Firewalls of the rollout"
        rows={byState.get(show) ?? []}
        columns={COLUMNS}
        keyOf={keyOf}
        onOpen={({ firewall }) => goTo('fleet', { firewall })}
        empty={
          members.length > 0 ? (
            <Empty icon={SearchX} title="No firewall fits" />
          ) : (
            <Empty icon={CircleCheck} title="No firewall needed new rules" />
          )
        }
      />
    </>
  );
}
