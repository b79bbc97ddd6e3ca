import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { download } from '../data/client.js';
import { useActivity, useFirewalls } from '../data/queries.js';
import { LabelFilter } from '../fleet/label-filter.js';
import { Button, Filter, Select, Switch, Tabs, type Choice } from '../ui/controls.js';
import { Page } from '../ui/layout.js';
import { setParams, useParams } from '../ui/links.js';
import { Failure, Loaded } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { Traffic } from './traffic.js';
import { Unused } from './unused.js';

const DAY = 1440;
const PERIODS: Partial<Record<string, [minutes: number, label: string]>> = {
  '15m': [15, 'Last 15 minutes'],
  '1h': [60, 'Last hour'],
  '4h': [240, 'Last 4 hours'],
  '24h': [DAY, 'Last 24 hours'],
  '7d': [7 * DAY, 'Last 7 days'],
  '30d': [30 * DAY, 'Last 30 days'],
  '1y': [365 * DAY, 'Last year'],
};
const PERIOD_CHOICES = [
  ...Object.entries(PERIODS).map(([key, it]): Choice => [key, it![1]]),
  ['custom', 'From … to …'] as const,
];
const VIEWS: Choice[] = [
  ['traffic', 'Traffic'],
  ['unused', 'Unused rules'],
];
const SERIES: Choice[] = [
  ['rule', 'By rule'],
  ['firewall', 'By firewall'],
];
const MEASURES: Choice[] = [
  ['packets', 'Packets'],
  ['bytes', 'Bytes'],
];

export default function CountersPage(): ReactNode {
  const { tab = 'traffic', firewall = '' } = useParams();
  const firewalls = useFirewalls().data ?? [];
  const names = firewalls.map(({ name }) => name).sort(compare);
  const choices: Choice[] = [['', 'All firewalls'], ...names.map((name): Choice => [name, name])];
  const filters = (
    <>
      <Select
        label="Firewall"
        value={firewall}
        choices={choices}
        onChange={(to) => setParams({ firewall: to }, 'step')}
      />
      <LabelFilter firewalls={firewalls} />
    </>
  );
  const tabs = <Tabs label="View" value={tab} choices={VIEWS} onChange={(to) => setParams({ tab: to }, 'step')} />;
  return (
    <Page title="Counters" beside={tabs}>
      {tab === 'unused' ? <Unused filters={filters} /> : <Charts filters={filters} />}
    </Page>
  );
}

function Charts({ filters }: { filters: ReactNode }): ReactNode {
  const { firewall, label, rule, period = '15m', from, to, ...chosen } = useParams();
  const by = chosen.by === 'firewall' ? 'firewall' : 'rule';
  const measure = chosen.measure === 'bytes' ? 'bytes' : 'packets';
  const minutes = PERIODS[period]?.[0];
  const query = useActivity(
    { firewall, label, rule, by, measure, points: 80, limit: 1000, ...(!minutes && { from, to }) },
    minutes,
  );
  const shown = query.data;
  const exporting = useMutation({
    mutationFn: () => {
      const scope = { firewall, label, from: shown?.from, to: minutes ? undefined : to };
      return download('counters.csv', '/accounting', { ...scope, all: true, format: 'csv' });
    },
  });
  const choosePeriod = (next: string): void =>
    setParams(
      { period: next, ...(next === 'custom' ? { from: shown?.from, to: shown?.to } : { from: '', to: '' }) },
      'step',
    );
  return (
    <>
      <div className="toolbar">
        <Select label="Period" value={period} choices={PERIOD_CHOICES} onChange={choosePeriod} />
        {!minutes && <Moment label="From" name="from" />}
        {!minutes && <Moment label="To" name="to" />}
        {filters}
        {rule && <Filter name={rule} onRemove={() => setParams({ rule: '' }, 'step')} />}
        <div className="actions">
          <Switch label="Series" value={by} choices={SERIES} onChange={(next) => setParams({ by: next })} />
          <Switch
            label="Measure"
            value={measure}
            choices={MEASURES}
            onChange={(next) => setParams({ measure: next })}
          />
          <Button disabled={!shown} busy={exporting.isPending} onClick={() => exporting.mutate()}>
            <Download /> Export CSV
          </Button>
        </div>
      </div>
      <Failure error={exporting.error} />
      <Loaded query={query} waiting="Adding up the counters…">
        {(view) => <Traffic view={view} measure={measure} byRule={by === 'rule'} />}
      </Loaded>
    </>
  );
}

/** The address holds the time with its zone, and the field shows it in the reader's. */
function Moment({ label, name }: { label: string; name: string }): ReactNode {
  const time = new Date(useParams()[name] ?? '');
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toJSON() as string | null;
  return (
    <input
      type="datetime-local"
      aria-label={label}
      value={local?.slice(0, 16) ?? ''}
      onChange={({ target }) => target.value && setParams({ [name]: new Date(target.value).toJSON() })}
    />
  );
}
