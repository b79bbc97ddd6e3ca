import type { UseQueryResult } from '@tanstack/react-query';
import { Table2 } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { Finding } from '../../../compiler/index.js';
import type { FindingsView, FirewallView, GridRuleSet, GridView, RevisionSummary } from '../../api.js';
import { useActivity, useFirewalls, useGet, usePaged } from '../data/queries.js';
import { State } from '../fleet/columns.js';
import { SearchBox, Select, Tabs, type Choice } from '../ui/controls.js';
import { Page } from '../ui/layout.js';
import { goTo, linkTo, numberIn, setParams, useParams } from '../ui/links.js';
import { ratesIn } from '../ui/rates.js';
import { Diagnostics, Empty, Loaded, Notice, Spinner } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { FindingTable, ObjectTable } from './lists.js';
import { ObjectPanel } from './object-panel.js';
import { RuleGrid } from './rule-grid.js';
import { RulePanel } from './rule-panel.js';
import { HIT_MINUTES, HitsContext, linesOf, SheetContext, useSheet, type Line, type Sheet } from './sheet.js';

const GRIDS = { policy: 'Rules', nat: 'NAT', routing: 'Routes' } as const;
const KINDS = Object.keys(GRIDS) as GridRuleSet['kind'][];

export default function PolicyPage(): ReactNode {
  const params = useParams();
  const fleet = useFirewalls();
  const names = useMemo(
    () => (fleet.data ?? []).flatMap((it) => (it.policy ? it.name : [])).sort(compare),
    [fleet.data],
  );
  const name = params.firewall ?? names[0];
  const firewall = fleet.data?.find((each) => each.name === name);
  const inForce = firewall?.wanted?.basis ?? firewall?.policy?.revision;
  const revision = numberIn(params.revision) ?? inForce;
  const path = (part: string): string | undefined => (name && revision ? `/revisions/${revision}/${part}` : undefined);
  const grid = useGet<GridView>('fixed', path('grid'), { firewall: name });
  const findings = useGet<FindingsView>('fixed', grid.data && path('findings'), { firewall: name });
  const sheet = useSheetOf(revision, grid.data, findings.data, params.values === 'yes');
  const counted =
    firewall?.agent && !firewall.ssh ? { firewall: name, points: HIT_MINUTES + 1, limit: 20_000 } : undefined;
  const activity = useActivity(counted, HIT_MINUTES).data;
  const hits = useMemo(() => {
    const rates = activity && ratesIn(activity);
    return activity && new Map(activity.series.map((it) => [it.key, { ...it, values: rates!(it.values) }]));
  }, [activity]);

  const lines = useMemo(() => KINDS.flatMap((kind) => (grid.data ? linesOf(grid.data, kind) : [])), [grid.data]);
  const line = params.rule === undefined ? undefined : lines.find(({ rule }) => rule?.id === params.rule);
  const object = sheet?.objects.get(params.object ?? '');
  const panel = line ? (
    <RulePanel rule={line.rule!} ruleSet={line.ruleSet} />
  ) : (
    object && <ObjectPanel object={object} />
  );
  const nothing = (
    <Empty icon={Table2} title={name ? `No policy has rules for ${name}` : 'No policy yet'}>
      <Link href={linkTo('change')}>Write or upload one</Link>
    </Empty>
  );
  return (
    <SheetContext value={sheet}>
      <HitsContext value={hits}>
        <Page title="Policy" panel={panel} beside={name && <Chooser {...{ name, names, firewall, inForce }} />}>
          {!name || !revision ? (
            <Loaded query={fleet}>{() => nothing}</Loaded>
          ) : (
            <Loaded query={grid} waiting="Reading the policy…">
              {() => <Views key={`${name} ${revision}`} findings={findings} open={line} inForce={inForce} />}
            </Loaded>
          )}
        </Page>
      </HitsContext>
    </SheetContext>
  );
}

function useSheetOf(revision = 0, grid?: GridView, view?: FindingsView, showValues = false): Sheet | undefined {
  const objects = useMemo(() => new Map(grid?.objects.map((object) => [object.id, object])), [grid]);
  return useMemo(() => {
    const findings = new Map<string, Finding[]>();
    const own = view?.findings.filter(({ firewall }) => firewall === null || firewall === grid?.firewall) ?? [];
    for (const finding of own) if (!findings.get(finding.id)?.push(finding)) findings.set(finding.id, [finding]);
    return grid && { revision, grid, objects, findings, showValues };
  }, [revision, grid, objects, view, showValues]);
}

function Chooser(props: { name: string; names: string[]; firewall?: FirewallView; inForce?: number }): ReactNode {
  const { name, names, firewall, inForce } = props;
  const { revision = '', tab, values } = useParams();
  const revisions = usePaged<RevisionSummary>('rollouts', '/revisions').data ?? [];
  const others = revisions
    .filter((it) => it.revision !== inForce)
    .map((it): Choice => [String(it.revision), `Revision ${it.revision}`]);
  return (
    <>
      <Select
        label="Firewall"
        value={name}
        choices={names.map((each) => [each, each])}
        onChange={(chosen) => goTo('policy', { firewall: chosen, tab, values })}
      />
      <Select
        label="Revision"
        value={revision === String(inForce) ? '' : revision}
        choices={[['', inForce ? `Revision ${inForce} (current)` : 'Current'], ...others]}
        onChange={(chosen) => setParams({ revision: chosen }, 'step')}
      />
      {firewall && (
        <Link className="quiet" href={linkTo('fleet', { firewall: name })}>
          <State firewall={firewall} />
        </Link>
      )}
    </>
  );
}

function Views(props: { findings: UseQueryResult<FindingsView>; open?: Line; inForce?: number }): ReactNode {
  const { findings, open, inForce } = props;
  const { grid, revision, showValues } = useSheet();
  const { tab: asked = 'policy', rule } = useParams();
  // A link to a rule opens the grid that has it.
  const tab = open && asked !== 'findings' ? (open.ruleSet?.kind ?? 'policy') : asked;
  const count = (kind: string): number =>
    grid.ruleSets.reduce((sum, it) => sum + (it.kind === kind ? it.rules.length : 0), 0);
  const tabs: Choice[] = [
    ...KINDS.filter((kind) => kind !== 'routing' || count(kind) > 0).map((kind): Choice => [
      kind,
      GRIDS[kind],
      count(kind),
    ]),
    ['objects', 'Objects', grid.objects.filter(({ implicit }) => !implicit).length],
    ['findings', 'Findings', findings.data && findings.data.findings.length + findings.data.more],
  ];
  const kind = KINDS.find((each) => each === tab) ?? 'policy';
  const errors = (findings.data ?? grid).diagnostics.filter(({ severity }) => severity === 'error');
  return (
    <>
      {inForce !== undefined && revision !== inForce && (
        <Notice
          tone="warn"
          action={<Link href={linkTo('policy', { firewall: grid.firewall })}>Show the current rules</Link>}
        >
          This is revision {revision}. {grid.firewall} has the rules of revision {inForce}.
        </Notice>
      )}
      {rule && !open && <Notice tone="plain">This grid has no rule “{rule}”. It may be of another revision.</Notice>}
      {errors.length > 0 && (
        <Notice tone="bad">
          This policy has errors, so rules may be missing below. <Diagnostics all={errors.slice(0, 3)} />
        </Notice>
      )}
      <div className="toolbar tabbed">
        <Tabs
          label="View"
          value={tab}
          choices={tabs}
          onChange={(to) => setParams({ tab: to, rule: '', object: '' }, 'step')}
        />
        {findings.isFetching && <Spinner>Looking for findings…</Spinner>}
        {findings.error && <span className="faint">The rules could not be analysed.</span>}
        <label className="check">
          <input type="checkbox" checked={showValues} onChange={() => setParams({ values: showValues ? '' : 'yes' })} />
          Show values
        </label>
        <SearchBox label="Search names, addresses, ports" />
      </div>
      {tab === 'objects' ? (
        <ObjectTable />
      ) : tab === 'findings' ? (
        <Loaded query={findings} waiting="Analysing the rules…">
          {(view) => <FindingTable view={view} />}
        </Loaded>
      ) : (
        <RuleGrid key={kind} kind={kind} label={GRIDS[kind]} />
      )}
    </>
  );
}
