import { CircleCheck, Download } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { RuleTotal } from '../../api.js';
import { csvOf } from '../../counters/csv.js';
import { save } from '../data/client.js';
import { useList } from '../data/queries.js';
import { Action, Time } from '../ui/bits.js';
import { Button, Select, type Choice } from '../ui/controls.js';
import { plural, ruleCaption, ruleTitle, someOf } from '../ui/format.js';
import { goTo, setParams, useParams } from '../ui/links.js';
import { Empty, Loaded } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { Table, type Column } from '../ui/table.js';

const DAYS = [1, 7, 30, 90, 365].map((days): Choice => [String(days), `No hit for ${plural(days, 'day')}`]);

const COLUMNS: Column<RuleTotal>[] = [
  {
    header: 'Rule',
    width: 'minmax(220px, 2fr)',
    style: 'title',
    sortBy: ruleTitle,
    cell: (rule) => (
      <span className="clip">
        {ruleCaption(rule.ruleId, rule.label)} <span className="faint">{ruleTitle(rule)}</span>
      </span>
    ),
  },
  {
    header: 'Action',
    width: '110px',
    style: 'corner',
    sortBy: ({ action }) => action,
    cell: ({ action }) => <Action action={action} />,
  },
  {
    header: 'On',
    width: 'minmax(140px, 1fr)',
    style: 'wide',
    sortBy: (it) => it.firewalls[0]!,
    cell: (it) => <span className="clip">{someOf(it.firewalls, 2)}</span>,
  },
  { header: 'Last hit', width: '120px', sortBy: (it) => it.lastHitAt ?? '', cell: (it) => <Time at={it.lastHitAt} /> },
  { header: 'Added', width: '120px', sortBy: (it) => it.since ?? '', cell: (it) => <Time at={it.since} /> },
];

const keyOf = ({ ruleId }: RuleTotal): string => ruleId;

function exportCsv(rules: readonly RuleTotal[]): void {
  const head = ['rule_id', 'rule_set', 'position', 'action', 'comment', 'firewalls', 'last_hit', 'since'];
  const rows = rules.map((it) => [
    it.ruleId,
    it.ruleSet,
    it.position,
    it.action,
    it.label,
    it.firewalls.join(' '),
    it.lastHitAt,
    it.since,
  ]);
  save('unused-rules.csv', new Blob([csvOf([head, ...rows])], { type: 'text/csv' }));
}

export function Unused({ filters }: { filters: ReactNode }): ReactNode {
  const { firewall, label, days = 'ever' } = useParams();
  const query = useList<RuleTotal>('asked', '/rules', { firewall, label, unusedDays: days === 'ever' ? 0 : days });
  const rules = useMemo(
    () =>
      query.data
        ?.filter(({ lastHitAt }) => days !== 'ever' || lastHitAt === null)
        .sort((a, b) => compare(a.firewalls[0]!, b.firewalls[0]!) || compare(ruleTitle(a), ruleTitle(b))),
    [query.data, days],
  );
  return (
    <>
      <div className="toolbar">
        <Select
          label="Unused for"
          value={days}
          choices={[['ever', 'Never hit'], ...DAYS]}
          onChange={(to) => setParams({ days: to })}
        />
        {filters}
        <div className="actions">
          {rules && <span className="faint">{plural(rules.length, 'rule')}</span>}
          <Button disabled={!rules?.length} onClick={() => exportCsv(rules!)}>
            <Download /> Export CSV
          </Button>
        </div>
      </div>
      <Loaded query={{ ...query, data: rules }}>
        {(rows) => (
          <Table
            label="Unused rules"
            rows={rows}
            columns={COLUMNS}
            keyOf={keyOf}
            onOpen={({ firewalls, ruleId }) => goTo('policy', { firewall: firewalls[0], rule: ruleId })}
            empty={
              <Empty icon={CircleCheck} title="No rule is known to be unused">
                <p>
                  A rule is listed only if it was watched for the whole time, and every agent that has it is connected.
                </p>
              </Empty>
            }
          />
        )}
      </Loaded>
    </>
  );
}
