import type { Artifact } from '../../plan.js';
import { slotSetsOf } from '../elements.js';
import { nameOf } from './ipsets.js';

interface ConstantSet {
  readonly type: string;
  readonly entries: string[];
}

const parsedConstants = new WeakMap<Artifact, Map<string, ConstantSet>>();

/** The sets of `sets.ipset` that are not slots. */
export function constantsOf(artifact: Artifact): ReadonlyMap<string, ConstantSet> {
  if (parsedConstants.has(artifact)) return parsedConstants.get(artifact)!;
  const sets = new Map<string, ConstantSet>();
  for (const line of artifact.files.find(({ name }) => name === 'sets.ipset')?.content.split('\n') ?? []) {
    const [, verb, name = '', rest = ''] = /^(create|add) (glacis_\w+) (.+?)(?: -exist)?$/.exec(line) ?? [];
    const set = sets.get(name);
    if (verb === 'create' && !set) sets.set(name, { type: rest, entries: [] });
    else if (verb === 'add' && set) set.entries.push(rest);
    else if (!/^\s*(#|$)/.test(line)) {
      throw new Error(`cannot read the ipset line ${JSON.stringify(line.slice(0, 100))}`);
    }
  }
  for (const set of slotSetsOf(artifact)) sets.delete(nameOf(set));
  parsedConstants.set(artifact, sets);
  return sets;
}
