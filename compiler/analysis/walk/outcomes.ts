import { PROTOCOL } from '../../model/services.js';
import { EMPTY } from '../sets/nodes.js';
import type { Space } from '../sets/space.js';
import type { Entry } from './flatten.js';
import { keyOf } from './key.js';

/** What an entry that ends the walk does to its packets, as text that is equal if the deed is. */
export function outcomeOf({ rule: { action } }: Entry): string {
  if (action.kind === 'reject') return `reject (${action.resetTcp ? 'tcp-reset' : action.icmp})`;
  return action.kind === 'translate' ? keyOf(action) : action.kind;
}

/** A Reject that resets TCP answers other packets with ICMP. This gives each of its two outcomes an entry. */
export function withOneOutcomeEach(space: Space, entry: Entry): Entry[] {
  const { rule, set } = entry;
  if (rule.action.kind !== 'reject' || !rule.action.resetTcp || set === EMPTY) return [entry];
  const tcp = space.is('protocol', PROTOCOL.tcp);
  const withIcmp = { ...rule, action: { ...rule.action, resetTcp: false } };
  const both = [
    { ...entry, set: space.and(set, tcp) },
    { ...entry, set: space.minus(set, tcp), rule: withIcmp },
  ];
  return both.filter((part) => part.set !== EMPTY);
}
