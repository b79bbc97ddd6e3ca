import { SearchX, Table2 } from 'lucide-react';
import { useDeferredValue, useMemo, type ComponentType, type ReactNode } from 'react';
import type { FieldName, GridRule, GridRuleSet } from '../../api.js';
import { plural } from '../ui/format.js';
import { useParams } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { FieldCell } from './object-cell.js';
import { ruleMatcher } from './objects.js';
import { Direction, Interfaces, NewService, NewSource, Outcome, RuleHits, RuleName, Services } from './rule-cells.js';
import { linesOf, openRule, useSheet, type Line } from './sheet.js';

type Cell = ComponentType<{ rule: GridRule; withValue?: boolean }>;
type Part = readonly [header: string, width: string, Cell: Cell, style?: string];

const WIDE = 'minmax(144px, 1.15fr)';

function field(name: FieldName, otherwise?: string): Cell {
  return ({ rule, withValue }) => <FieldCell field={rule.fields[name]} otherwise={otherwise} withValue={withValue} />;
}

/** The NAT grid has more columns to find room for. */
function match(least: number): Part[] {
  return [
    ['Source', `minmax(${least}px, 1.15fr)`, field('source')],
    ['Destination', `minmax(${least}px, 1.15fr)`, field('destination')],
    ['Service', `minmax(${least - 16}px, 1fr)`, Services],
    ['Interface', 'minmax(96px, 0.6fr)', Interfaces, 'optional'],
  ];
}

/** What a rule says, for the grid and for its panel. */
export const PARTS: Record<GridRuleSet['kind'], Part[]> = {
  policy: [
    ...match(144),
    ['Direction', '84px', Direction, 'optional'],
    ['Time', 'minmax(64px, 0.65fr)', field('time'), 'optional'],
    ['Action', '124px', Outcome, 'corner pinned'],
  ],
  nat: [
    ...match(124),
    ['New source', 'minmax(116px, 1fr)', NewSource, 'translated first'],
    ['New destination', 'minmax(120px, 1fr)', field('translatedDestination', 'Same'), 'translated'],
    ['New service', 'minmax(92px, 0.7fr)', NewService, 'translated'],
    ['Action', '108px', (props) => <NatOutcome {...props} />, 'corner pinned'],
  ],
  routing: [
    ['Destination', WIDE, field('destination', 'Default')],
    ['Gateway', WIDE, field('gateway', 'None')],
    ['Interface', WIDE, Interfaces],
    ['Action', WIDE, Outcome, 'corner'],
  ],
};

/** NAT rules seldom have a time, so it has no column of its own. */
function NatOutcome({ rule }: { rule: GridRule }): ReactNode {
  return (
    <>
      <Outcome rule={rule} />
      <FieldCell field={rule.fields.time} otherwise="" />
    </>
  );
}

function columnsOf(kind: GridRuleSet['kind']): Column<Line>[] {
  const name: Part = ['Rule', kind === 'nat' ? 'minmax(150px, 1.6fr)' : 'minmax(150px, 2.1fr)', RuleName, 'title'];
  const hits: Part[] = kind === 'routing' ? [] : [['Hits', '124px', RuleHits, 'end']];
  return [name, ...PARTS[kind], ...hits].map(([header, width, Cell, style]) => ({
    header,
    width,
    style,
    // An automatic rule has conditions that no field can say, so "Any" would be untrue.
    cell: ({ rule }) => (rule!.position >= 0 || /Rule|Action|Hits/.test(header)) && <Cell rule={rule!} />,
  }));
}

const keyOf = ({ key }: Line): string => key;
const classOf = ({ rule }: Line): string => (rule?.disabled ? 'disabled' : rule?.position === -1 ? 'automatic' : '');

function headingOf({ rule, ruleSet }: Line): ReactNode {
  if (rule || !ruleSet) return undefined;
  return (
    <>
      <strong>{ruleSet.name}</strong> {[plural(ruleSet.rules.length, 'rule'), ...ruleSet.notes].join(' · ')}
    </>
  );
}

export function RuleGrid({ kind, label }: { kind: GridRuleSet['kind']; label: string }): ReactNode {
  const { grid, objects } = useSheet();
  const { q, rule: selected } = useParams();
  const search = useDeferredValue(q);
  const columns = useMemo(() => columnsOf(kind), [kind]);
  const lines = useMemo(() => linesOf(grid, kind), [grid, kind]);
  const rows = useMemo(() => {
    if (!search) return lines;
    const matches = ruleMatcher(objects, search);
    const kept = lines.filter(({ rule }) => !rule || matches(rule));
    return kept.filter(({ rule, ruleSet }, index) => rule ?? kept[index + 1]?.ruleSet === ruleSet);
  }, [lines, objects, search]);
  return (
    <Table
      label={label}
      rows={rows}
      columns={columns}
      keyOf={keyOf}
      classOf={classOf}
      headingOf={headingOf}
      selected={selected}
      onOpen={({ rule }) => rule && openRule(rule.id)}
      empty={
        lines.length > 0 ? (
          <Empty icon={SearchX} title="No rule fits">
            <p>Search for a name, an address, a port, an action, or #12 for the rule at that position.</p>
          </Empty>
        ) : (
          <Empty icon={Table2} title={`${grid.firewall} has no such rules`} />
        )
      }
    />
  );
}
