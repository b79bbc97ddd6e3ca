import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { FindingsView } from '../../api.js';
import { SearchBox, Tabs, type Choice } from '../ui/controls.js';
import { setParams, useParams } from '../ui/links.js';
import { Diagnostics, Loaded, Notice, Spinner } from '../ui/states.js';
import { FindingTable } from './finding-table.js';
import { ObjectTable } from './object-table.js';
import { RuleGrid } from './rule-grid.js';
import { GRIDS, KINDS, useSheet, type Line } from './sheet.js';

export function Views({ findings, open }: { findings: UseQueryResult<FindingsView>; open?: Line }): ReactNode {
  const { grid, showValues } = useSheet();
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
