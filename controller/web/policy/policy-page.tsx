import { Table2 } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import { groupedBy } from '../../../compiler/collections.js';
import type { FindingsView, FirewallView, GridView, RevisionSummary } from '../../api.js';
import { useActivity, useFirewalls, useGet, usePaged } from '../data/queries.js';
import { State } from '../fleet/columns.js';
import { Select, type Choice } from '../ui/controls.js';
import { Page } from '../ui/layout.js';
import { goTo, linkTo, numberIn, setParams, useParams } from '../ui/links.js';
import { ratesIn } from '../ui/rates.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { ObjectPanel } from './object-panel.js';
import { RulePanel } from './rule-panel.js';
import { HIT_MINUTES, HitsContext, KINDS, linesOf, SheetContext, type Sheet } from './sheet.js';
import { Views } from './views.js';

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
          {firewall && revision && <NotInForce {...{ firewall, revision, inForce }} />}
          {!name || !revision ? (
            <Loaded query={fleet}>{() => nothing}</Loaded>
          ) : (
            <Loaded query={grid} waiting="Reading the policy…">
              {() => <Views key={`${name} ${revision}`} findings={findings} open={line} />}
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
    const own = view?.findings.filter(({ firewall }) => firewall === null || firewall === grid?.firewall) ?? [];
    const findings = groupedBy(own, ({ id }) => [id]);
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

/** Says so whenever the rules in the grid are not those that the firewall runs. */
function NotInForce(props: { firewall: FirewallView; revision: number; inForce?: number }): ReactNode {
  const { firewall, revision, inForce } = props;
  const { name, agent, running, wanted, policy } = firewall;
  const notice = (text: string, link?: string, to?: number): ReactNode => (
    <Notice tone="warn" action={link && <Link href={linkTo('policy', { firewall: name, revision: to })}>{link}</Link>}>
      {text}
    </Notice>
  );
  if (inForce !== undefined && revision !== inForce)
    return notice(`This is revision ${revision}. The current one for ${name} is ${inForce}.`, 'Show the current rules');
  if (agent && wanted && running?.revision !== wanted.revision)
    return running
      ? notice(
          `${name} does not run these rules, but those of revision ${running.revision}.`,
          'Show those',
          running.revision,
        )
      : notice(`${name} does not run these rules, and has reported none.`);
  if (policy?.errors.length && policy.revision !== revision)
    return notice(
      `Revision ${policy.revision} does not compile for ${name}, so it keeps these rules.`,
      'Show it',
      policy.revision,
    );
  return null;
}
