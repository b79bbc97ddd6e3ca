import { Search, ShieldBan } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { BlockView } from '../../api.js';
import { queryClient, useFirewalls, useList } from '../data/queries.js';
import { useRole } from '../data/session.js';
import { Button, Field, Form, Tabs, type Choice, type Values } from '../ui/controls.js';
import { useFormKey } from '../ui/hooks.js';
import { Page } from '../ui/layout.js';
import { setParams, useParams } from '../ui/links.js';
import { Loaded } from '../ui/states.js';
import { Answer } from './answer.js';
import { BlockTable } from './block-table.js';
import { BlockDialog } from './blocking.js';
import { TableTable, tablesOf } from './table-table.js';

export default function TablesPage(): ReactNode {
  const { address, tab = 'blocks' } = useParams();
  const [formKey, submits] = useFormKey(address ?? '');
  const [blocking, setBlocking] = useState<string>();
  const [fleet, blocks] = [useFirewalls(), useList<BlockView>('blocks', '/blocks')];
  const tables = useMemo(() => fleet.data && tablesOf(fleet.data), [fleet.data]);
  const tabs: Choice[] = [
    ['blocks', 'Central blocks', blocks.data?.length],
    ['tables', 'Run-time tables', tables?.length],
  ];
  const ask = (values: Values): void => {
    void queryClient.resetQueries({ queryKey: ['blocks', '/listings'] });
    submits(values.address ?? '');
    setParams({ address: values.address }, 'step');
  };
  const block = useRole('operator') && (
    <Button className="primary" onClick={() => setBlocking('')}>
      <ShieldBan /> Block addresses
    </Button>
  );
  return (
    <Page title="Tables" actions={block}>
      <div className="padded stack reading">
        <Form key={formKey} className="fields" onSubmit={ask}>
          <Field
            label="Is this address blocked, and by which list?"
            type="search"
            name="address"
            className="grow"
            defaultValue={address}
            placeholder="An address, a network or a range"
          />
          <Button type="submit">
            <Search /> Look up
          </Button>
        </Form>
        {address && <Answer address={address} onBlock={() => setBlocking(address)} />}
      </div>
      <div className="toolbar tabbed">
        <Tabs label="View" value={tab} choices={tabs} onChange={(to) => setParams({ tab: to })} />
      </div>
      {tab === 'tables' ? (
        <Loaded query={{ ...fleet, data: tables }}>{(all) => <TableTable tables={all} />}</Loaded>
      ) : (
        <Loaded query={blocks}>{(all) => <BlockTable blocks={all} />}</Loaded>
      )}
      {blocking !== undefined && <BlockDialog address={blocking} onClose={() => setBlocking(undefined)} />}
    </Page>
  );
}
