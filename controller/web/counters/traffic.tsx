import { ChartLine } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { ActivitySeries, ActivityView } from '../../api.js';
import { Action, Sparkline, Time } from '../ui/bits.js';
import { bytes, capital, plural, ruleCaption, ruleTitle, short, span, whole } from '../ui/format.js';
import { linkTo, setParams, useParams } from '../ui/links.js';
import { ratesIn, timesOf } from '../ui/rates.js';
import { Empty } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { Chart, COLOURS, type Curve } from './chart.js';

const CURVES = COLOURS.length - 1;
const RATES = {
  packets: (value: number): string => `${short(value)}/s`,
  bytes: (value: number): string => `${bytes(value)}/s`,
};

type Row = ActivitySeries & { readonly title: string; readonly colour?: string; readonly rates: number[] };

const keyOf = ({ key }: Row): string => key;

function titleOf({ key, rule }: ActivitySeries): string {
  return rule ? capital(ruleCaption(key, rule.label)) || ruleTitle(rule) : key;
}

function columnsOf(measure: keyof typeof RATES, byRule: boolean, seconds: number): Column<Row>[] {
  const amount = measure === 'bytes' ? bytes : short;
  const name = ({ title, colour }: Row): ReactNode => (
    <span className="line">
      <span className="swatch" style={{ background: colour }} />
      <span className="clip">{title}</span>
    </span>
  );
  const where = ({ key, rule, firewall, firewalls }: Row): ReactNode => (
    <Link className="clip" href={linkTo('policy', { firewall, rule: key })} title={ruleTitle(rule!)}>
      {firewalls > 1 ? plural(firewalls, 'firewall') : firewall}
    </Link>
  );
  const ofRules: Column<Row>[] = [
    {
      header: 'Action',
      width: '104px',
      style: 'corner',
      cell: ({ rule }) => rule?.action && <Action action={rule.action} />,
    },
    { header: 'On', width: 'minmax(0, 1fr)', sortBy: ({ firewall }) => firewall, cell: where },
  ];
  const figure = (header: string, value: (row: Row) => number, format: (value: number) => string): Column<Row> => ({
    ...{ header, width: 'minmax(0, 104px)', style: 'end', sortBy: value },
    cell: (row) => <span title={whole(value(row))}>{format(value(row))}</span>,
  });
  return [
    {
      header: byRule ? 'Rule' : 'Firewall',
      width: 'minmax(0, 2.4fr)',
      style: 'title',
      sortBy: ({ title }) => title,
      cell: name,
    },
    ...(byRule ? ofRules : []),
    {
      header: 'Trend',
      width: 'minmax(0, 1fr)',
      style: 'minor',
      cell: (it) => it.amount > 0 && <Sparkline values={it.rates} />,
    },
    figure(capital(measure), (it) => it.amount, amount),
    figure('Average', (it) => it.amount / seconds, RATES[measure]),
    figure('All time', (it) => Number(it.lifetime), amount),
    {
      header: 'Last hit',
      width: 'minmax(0, 112px)',
      style: 'end',
      sortBy: (it) => it.lastHitAt ?? '',
      cell: (it) => <Time at={it.lastHitAt} />,
    },
  ];
}

export function Traffic({
  view,
  measure,
  byRule,
}: {
  view: ActivityView;
  measure: keyof typeof RATES;
  byRule: boolean;
}): ReactNode {
  const { series, more, rest, stepSeconds } = view;
  const params = useParams();
  const [from, to] = [Date.parse(view.from) / 1000, Date.parse(view.to) / 1000];
  const [times, rates] = useMemo(() => [timesOf(view), ratesIn(view)], [view]);
  const rows = useMemo(
    () =>
      series.map((it, rank): Row => {
        const colour = rank < CURVES && it.amount > 0 ? COLOURS[rank] : undefined;
        return { ...it, title: titleOf(it), colour, rates: rates(it.values) };
      }),
    [series, rates],
  );
  const columns = useMemo(() => columnsOf(measure, byRule, Math.max(1, to - from)), [measure, byRule, to, from]);

  const others = rest.map((value, at) => rows.slice(CURVES).reduce((sum, { values }) => sum + values[at]!, value));
  const curves: Curve[] = [
    ...rows.flatMap(({ title: label, colour, values }) => (colour ? { label, colour, values: rates(values) } : [])),
    // Where the others dwarf the leaders, their sum would flatten every other curve.
    ...(others.some(Boolean) && rows.length <= 3 * CURVES
      ? [{ label: 'Others', colour: COLOURS[CURVES]!, values: rates(others) }]
      : []),
  ];
  const zoom = (...ends: number[]): void => {
    const [start, end] = ends.map((time) => new Date(time * 1000).toISOString());
    setParams({ period: 'custom', from: start, to: end }, 'step');
  };
  const drill = ({ key }: Row): void =>
    setParams(byRule ? { rule: key, by: params.firewall ? '' : 'firewall' } : { firewall: key, by: '' }, 'step');

  if (series.length === 0)
    return (
      <Empty icon={ChartLine} title="Nothing has been counted">
        <p>Agents report each rule’s packets every few seconds, once traffic meets it.</p>
      </Empty>
    );
  const heading = `${capital(measure)} a second, ${byRule ? 'by rule' : 'added up over the rules of each firewall'}`;
  return (
    <>
      <div className="padded stack tight">
        <div className="line spread">
          <h2>{heading}</h2>
          <small className="desk">Steps of {span(stepSeconds)}. Drag to zoom.</small>
        </div>
        <Chart
          label={`${heading}. The table below has the figures.`}
          times={times}
          curves={curves}
          format={RATES[measure]}
          onZoom={zoom}
        />
      </div>
      <Table label="The busiest first" rows={rows} columns={columns} keyOf={keyOf} onOpen={drill} empty={null} inFlow />
      {more > 0 && (
        <p className="padded faint">{`${whole(more)} quieter ones are left out. The export has them all.`}</p>
      )}
    </>
  );
}
