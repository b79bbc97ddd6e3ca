import { PencilLine } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { SourceView } from '../../api.js';
import { useGet, useRollouts } from '../data/queries.js';
import { useRole } from '../data/session.js';
import { useStore } from '../data/store.js';
import { Page } from '../ui/layout.js';
import { linkTo, numberIn, useParams } from '../ui/links.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { currentRevision, draft as drafts, MAIN, STARTER, type Draft } from './draft.js';
import { useStoredFile } from './files.js';
import { Steps } from './steps.js';
import { UnderWay } from './under-way.js';
import { Workbench } from './workbench.js';

const FIRST: Draft = { path: 'policy.yaml', files: { [MAIN]: { text: STARTER, crlf: false } } };

export default function ChangePage(): ReactNode {
  return (
    <Page title="Change" beside={<Steps at={0} />}>
      <UnderWay />
      <Loaded query={useRollouts()}>{(rollouts) => <Change current={currentRevision(rollouts)} />}</Loaded>
    </Page>
  );
}

function Change({ current }: { current?: number }): ReactNode {
  const [canEdit, kept, from] = [useRole('operator'), useStore(drafts), numberIn(useParams().from)];
  const edited = canEdit ? kept : null;
  const base = edited ? edited.base : (from ?? current);
  const source = useGet<SourceView>('fixed', base ? `/revisions/${base}/source` : undefined);
  const policy = useStoredFile(base, MAIN);
  const untouched = useMemo((): Draft | undefined => {
    if (!source.data) return base ? undefined : FIRST;
    const { path, target, firewalls, label } = source.data;
    return { base, path, target, firewalls, label, files: {} };
  }, [base, source.data]);
  const draft = edited ?? untouched;
  const main = draft?.files[MAIN] ?? policy.data;
  const ready = draft && main && (!base || source.data) ? { draft, main } : undefined;

  if (!base && !canEdit)
    return (
      <Empty icon={PencilLine} title="No policy yet">
        <p>It takes the operator role to write one.</p>
      </Empty>
    );
  return (
    <>
      {!canEdit && <Notice tone="plain">You can read the policy. It takes the operator role to change it.</Notice>}
      {edited && from !== undefined && from !== base && (
        <Notice tone="warn">This is your draft, not revision {from}. Discard it to open that.</Notice>
      )}
      {base !== current && (
        <Notice tone="warn" action={!edited && <Link href={linkTo('change')}>Open revision {current}</Link>}>
          This builds on {base ? `revision ${base}` : 'no revision'}, and the current one is {current}.
          {(base ?? 0) < (current ?? 0) && ' A plan that would overwrite later changes is refused.'}
        </Notice>
      )}
      <Loaded query={{ ...(source.error ? source : policy), data: ready }}>
        {(loaded) => <Workbench key={base} {...loaded} stored={source.data?.files.map(({ name }) => name) ?? []} />}
      </Loaded>
    </>
  );
}
