import { FileCode, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { DiffView, RevisionSummary, RevisionView } from '../../api.js';
import { currentRevision } from '../change/draft.js';
import { GoBack } from '../change/go-back.js';
import { OUTCOMES, standingOf } from '../change/rollout-words.js';
import { TrafficDiff } from '../change/traffic-diff.js';
import { useGet, usePaged, useRollouts } from '../data/queries.js';
import { Badge, Status, Time } from '../ui/bits.js';
import { Select, Tabs, type Choice } from '../ui/controls.js';
import { baseName } from '../ui/format.js';
import { Page } from '../ui/layout.js';
import { goTo, linkTo, numberIn, setParams, useParams } from '../ui/links.js';
import { Diagnostics, Empty, Loaded } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { TextDiff } from './text-diff.js';

type Result = RevisionView['firewalls'][number];

const rankOf = ({ outcome }: Result): number => Object.keys(OUTCOMES).indexOf(outcome);
const keyOf = ({ firewall }: Result): string => firewall;

const COLUMNS: Column<Result>[] = [
  {
    header: 'Firewall',
    width: 'minmax(160px, 1fr)',
    style: 'title',
    sortBy: keyOf,
    cell: (it) => <strong className="clip">{it.firewall}</strong>,
  },
  {
    header: 'Outcome',
    width: '160px',
    style: 'corner',
    sortBy: rankOf,
    cell: (it) => <Status tone={OUTCOMES[it.outcome][0]}>{OUTCOMES[it.outcome][1]}</Status>,
  },
  { header: 'Target', width: '110px', cell: ({ target }) => target },
  {
    header: 'Remarks',
    width: 'minmax(240px, 3fr)',
    style: 'wide',
    cell: (it) => it.diagnostics.length > 0 && <Diagnostics all={it.diagnostics} />,
  },
];

export default function RevisionPage(): ReactNode {
  const number = numberIn(useParams().number) ?? 0;
  const query = useGet<RevisionView>('fixed', `/revisions/${number}`);
  const rollouts = useRollouts().data ?? [];
  const rollout = rollouts.find(({ revision }) => revision === number);
  const state = rollout && (
    <Link className="quiet" href={linkTo('rollout', { id: rollout.id })}>
      <Status tone={standingOf(rollout)[0]}>Rollout {standingOf(rollout)[1].toLowerCase()}</Status>
    </Link>
  );
  const actions = query.data && (
    <>
      <Link className="button" href={linkTo('change', { from: number })}>
        <FileCode /> Open the file
      </Link>
      {number !== currentRevision(rollouts) && <GoBack revision={number}>Go back to this revision</GoBack>}
    </>
  );
  const earlier = currentRevision(rollouts.filter(({ revision }) => revision < number)) ?? (number - 1 || undefined);
  return (
    <Page title={`Revision ${number}`} beside={state} actions={actions}>
      <Loaded query={query}>{(view) => <Revision view={view} earlier={earlier} />}</Loaded>
    </Page>
  );
}

function Revision({ view, earlier }: { view: RevisionView; earlier?: number }): ReactNode {
  const { revision, message, author, createdAt, path, restores } = view;
  const { tab = 'text', ...params } = useParams();
  const base = numberIn(params.base) ?? earlier;
  const others =
    usePaged<RevisionSummary>('rollouts', '/revisions').data?.filter((it) => it.revision !== revision) ?? [];
  const results = view.firewalls.toSorted((a, b) => rankOf(a) - rankOf(b));
  const tabs: Choice[] = [
    ['text', 'Text'],
    ['traffic', 'Traffic'],
    ['firewalls', 'Firewalls', results.length],
  ];
  return (
    <>
      <p className="padded flow">
        {message && <strong>{message}</strong>}
        {restores !== null && <Badge>Restores {restores}</Badge>}
        <span className="faint">
          {baseName(path)}, by {author} <Time at={createdAt} />
        </span>
      </p>
      <div className="toolbar tabbed">
        <Tabs label="View" value={tab} choices={tabs} onChange={(to) => setParams({ tab: to })} />
        {base && tab !== 'firewalls' && (
          <Select
            label="Compare with"
            value={String(base)}
            choices={others.map((it): Choice => [String(it.revision), `Compared with revision ${it.revision}`])}
            onChange={(to) => setParams({ base: to })}
          />
        )}
      </div>
      {tab === 'firewalls' ? (
        <Table
          label="Firewalls"
          rows={results}
          columns={COLUMNS}
          keyOf={keyOf}
          onOpen={({ firewall }) => goTo('policy', { firewall, revision })}
          empty={null}
        />
      ) : tab !== 'traffic' ? (
        <TextDiff revision={revision} base={base} />
      ) : base ? (
        <Traffic revision={revision} base={base} results={results.filter(({ target }) => target)} />
      ) : (
        <Empty icon={Sparkles} title="This is the first revision, so there is nothing to compare it with" />
      )}
    </>
  );
}

function Traffic({ revision, base, results }: { revision: number; base: number; results: Result[] }): ReactNode {
  const firewall = useParams().firewall ?? results[0]?.firewall ?? '';
  const query = useGet<DiffView>('fixed', `/revisions/${revision}/diff`, { firewall, base });
  const choices = results.map((it): Choice => [
    it.firewall,
    it.firewall + (it.outcome === 'changed' ? ' (new rules)' : ''),
  ]);
  return (
    <div className="padded stack reading">
      <div>
        <Select label="Firewall" value={firewall} choices={choices} onChange={(to) => setParams({ firewall: to })} />
      </div>
      <Loaded query={query} waiting="Comparing every packet…">
        {({ diff }) => <TrafficDiff diff={diff} firewall={firewall} />}
      </Loaded>
    </div>
  );
}
