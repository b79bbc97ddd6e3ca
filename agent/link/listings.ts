import { addressList, holdingOf, withoutSecrets } from '../../compiler/address-list/index.js';
import type { Listing } from '../../proto/messages.js';
import type { Parts } from '../parts.js';

/** What the tables and DNS names of the policy in force know of an address, a network or a range. */
export function listingsOf({ plans, slots, localEntries, centralBlocks }: Parts, address: string): Listing[] {
  const plan = plans.desired;
  if (!plan) return [];
  const asked = addressList([address]);
  return plan.artifact.slots.flatMap((slot) => {
    const { name, label, kind, blocks, permits } = slot;
    if (kind !== 'table' && kind !== 'dns') return [];
    const { addresses, spared } = slots.compose(plan, slot);
    const edits = kind === 'table' ? localEntries.editsOf(label) : undefined;
    const lists = {
      source: slots.sourceOf(plan, slot).addresses,
      central: centralBlocks.for(slot),
      added: edits?.added,
      hidden: edits?.hidden,
      spared,
    };
    const holding = holdingOf(asked, addresses, lists);
    return holding ? { slot: name, label, kind, source: withoutSecrets(slot.source), blocks, permits, ...holding } : [];
  });
}
