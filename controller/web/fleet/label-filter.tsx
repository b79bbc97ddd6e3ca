import { useMemo, type ReactNode } from 'react';
import type { FirewallView } from '../../api.js';
import { Filter, Select, type Choice } from '../ui/controls.js';
import { setParams, useParams } from '../ui/links.js';
import { compare } from '../ui/table-head.js';
import { labelsOf } from './health.js';

/** Builds the page's `label`, a selector as the API takes it. */
export function LabelFilter({ firewalls }: { firewalls: readonly FirewallView[] }): ReactNode {
  const chosen = useParams().label?.split(',') ?? [];
  const all = useMemo(() => [...new Set(firewalls.flatMap(labelsOf))].sort(compare), [firewalls]);
  const choose = (labels: string[]): void => setParams({ label: labels.join() });
  const left = all.filter((label) => !chosen.includes(label) && !label.includes(','));
  const choices: Choice[] = [['', 'Filter by label'], ...left.map((label): Choice => [label, label])];
  return (
    <>
      {all.length > 0 && (
        <Select label="Filter by label" value="" choices={choices} onChange={(label) => choose([...chosen, label])} />
      )}
      {chosen.map((label) => (
        <Filter key={label} name={label} onRemove={() => choose(chosen.filter((each) => each !== label))} />
      ))}
    </>
  );
}
