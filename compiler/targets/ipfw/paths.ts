import { surroundingsOf } from '../../analysis/walk/surroundings.js';
import { any, interfaceIs, not, valueIn } from '../../conditions/build.js';
import type { Condition } from '../../conditions/condition.js';
import { addressField } from '../../conditions/fields.js';
import { normalize } from '../../model/ranges.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { ME } from './matches.js';

/** Of leaving packets, the firewall's own are those that no interface has received. */
export const IS_OUTPUT = not(interfaceIs('in', ['*']));

export function isInput({ firewall, rules: { family } }: Scene): Condition {
  const { broadcast, multicast } = surroundingsOf(firewall, family);
  return any([
    { kind: 'set', end: 'destination', set: ME },
    valueIn(addressField('destination', family), normalize([...broadcast, ...multicast])),
  ]);
}
