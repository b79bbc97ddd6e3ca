import { PROTOCOL } from '../../model/services.js';
import { EMPTY, type Node } from '../sets/nodes.js';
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
  const within = (part: Node): Entry => ({
    ...entry,
    match: space.and(entry.match, part),
    asked: space.and(entry.asked, part),
    set: space.and(set, part),
  });
  return [within(tcp), { ...within(space.not(tcp)), rule: withIcmp }].filter((part) => part.set !== EMPTY);
}
