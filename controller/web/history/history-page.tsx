import type { ReactNode } from 'react';
import { SearchBox, Tabs, type Choice } from '../ui/controls.js';
import { Page } from '../ui/layout.js';
import { goTo, useParams } from '../ui/links.js';
import { Audit } from './audit.js';
import { Revisions } from './revisions.js';

const VIEWS: Choice[] = [
  ['revisions', 'Revisions'],
  ['audit', 'Audit log'],
];

export default function HistoryPage(): ReactNode {
  const { tab = 'revisions' } = useParams();
  const tabs = <Tabs label="View" value={tab} choices={VIEWS} onChange={(to) => goTo('history', { tab: to })} />;
  return (
    <Page title="History" beside={tabs} actions={<SearchBox label="Search" />}>
      {tab === 'audit' ? <Audit /> : <Revisions />}
    </Page>
  );
}
