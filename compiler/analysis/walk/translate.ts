import type { End } from '../../conditions/fields.js';
import type { ResolvedFirewall, Rule, Translation } from '../../resolve/resolved.js';
import { EMPTY, type Node } from '../sets/nodes.js';
import { keyOf } from './key.js';
import type { Surroundings } from './surroundings.js';
import { Values, type Value } from './values.js';
import { interfaceAmong, type View } from './view.js';

/** The packets that a rule translates at one end. */
export interface Translated {
  readonly rule: Rule;
  readonly set: Node;
  readonly translation: Translation;
}

/** The view after one end is translated. The sets must be apart. */
export function translate(
  view: View,
  end: End,
  translated: readonly Translated[],
  { devices }: ResolvedFirewall,
  { network }: Surroundings,
): View {
  const { space } = view;
  const [addresses, ports] = [new Values(space, end), new Values(space, `${end}Port`)];
  const [oldAddress, oldPort] = [view[end], view[`${end}Port`]];

  const ofInterface = (): Value => {
    const sent = interfaceAmong(space, [[network.loopback, end === 'source' ? view.paths.input : view.paths.output]]);
    const by = (name: string): Node => space.or(view[end === 'source' ? 'out' : 'in']([name]), sent([name]));
    const known = [...new Set([network.loopback, ...devices.map(({ name }) => name)])].flatMap((name) => {
      const address = network.primaryAddress(name, space.family);
      return address === undefined ? [] : [[by(name), addresses.constant(address)] as const];
    });
    return addresses.cases(known, addresses.ofInterface(oldAddress, by));
  };

  /** Rules that translate alike share one case. */
  const casesOf = <Target>(
    target: (each: Translation) => Target | undefined,
    make: (to: Target) => Value,
  ): [Node, Value][] => {
    const alike = new Map<string, { to: Target; sets: Node[] }>();
    for (const { set, translation } of translated) {
      const to = target(translation);
      if (to === undefined || set === EMPTY) continue;
      const group = alike.get(keyOf(to)) ?? { to, sets: [] };
      group.sets.push(set);
      alike.set(keyOf(to), group);
    }
    return [...alike.values()].map(({ to, sets }) => [space.any(sets), make(to)]);
  };

  const addressCases = casesOf(
    ({ to }) => (to.kind === 'same' ? undefined : to),
    (to) => ('range' in to ? addresses[to.kind](to.range, oldAddress) : ofInterface()),
  );
  const portCases = casesOf(
    (translation) => translation.ports?.range,
    ([first, last]) => ports.pool([BigInt(first), BigInt(last)], oldPort),
  );
  return { ...view, [end]: addresses.cases(addressCases, oldAddress), [`${end}Port`]: ports.cases(portCases, oldPort) };
}
