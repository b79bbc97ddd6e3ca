import {
  addressList,
  firstCidrs,
  intersect,
  isEmpty,
  NO_ADDRESSES,
  subtract,
  union,
  type AddressList,
} from '../../compiler/address-list/index.js';
import type { Slot } from '../plan.js';
import type { Problem } from '../problems.js';
import type { Edits } from './local-entries.js';

export interface Ingredients {
  readonly listed: AddressList;
  readonly edits?: Edits;
  /** By the controller. No local edit hides them. */
  readonly blocked?: AddressList;
  /** The addresses that management traffic needs. */
  readonly management: readonly string[];
  /** Those of them that the set held when the policy was applied, if being in it can let packets through. */
  readonly admitted: readonly string[];
}

export interface Composed {
  readonly addresses: AddressList;
  /** Management addresses that were kept out. */
  readonly spared: AddressList;
}

/**
 * What a slot holds. A table that can block never gains a management address. If it can also permit, taking the address
 * out could be what cuts us off, so it stays as it was under the policy that was confirmed.
 */
export function compose(
  slot: Slot,
  { listed, edits, blocked = NO_ADDRESSES, management, admitted }: Ingredients,
): Composed {
  const edited = edits ? union(subtract(listed, edits.hidden), edits.added) : listed;
  const wanted = isEmpty(blocked) ? edited : union(edited, blocked);
  const guarded = slot.kind === 'table' && slot.blocks;
  const spared = guarded ? intersect(subtract(addressList(management), addressList(admitted)), wanted) : NO_ADDRESSES;
  const kept = subtract(wanted, spared);
  const of = (family: 4 | 6): Uint32Array => (slot.families.includes(family) ? kept : NO_ADDRESSES)[family];
  return { addresses: { 4: of(4), 6: of(6) }, spared };
}

/** What a table's content means for the host itself. */
export function contentProblems(
  slot: Slot,
  { addresses, spared }: Composed,
  own: readonly string[],
  admitted: readonly string[],
): Problem[] {
  const problems: Problem[] = [];
  const report = (kind: Problem['kind'], list: AddressList, say: (cidrs: string) => string): void => {
    if (!isEmpty(list)) problems.push({ kind, subject: slot.label, detail: say(firstCidrs(list, 5).join(', ')) });
  };
  if (slot.kind !== 'table') return problems;
  report('table-covers-management', spared, (cidrs) => `it lists ${cidrs}, which management traffic needs: left out`);
  report(
    'table-lost-management',
    subtract(addressList(admitted), addresses),
    (cidrs) => `it no longer lists ${cidrs}, which management traffic may need`,
  );
  if (slot.blocks && !slot.permits) {
    report(
      'table-covers-own-address',
      intersect(addressList(own), addresses),
      (cidrs) => `it covers this firewall's own ${cidrs}, and is applied as it is`,
    );
  }
  return problems;
}
