/** The semantics `glacis`: each field of a rule is one condition on the packet, whatever the other fields are. */
import { all, any, interfaceIs, not, pathIs, stateIs } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Side } from '../../conditions/condition.js';
import type { End } from '../../conditions/fields.js';
import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import type { Field, Match } from '../../model/rules.js';
import type { Addresses } from '../addresses.js';
import { chooseInterfaces, interfaceCondition } from '../interfaces.js';
import { isThisFirewall } from '../places.js';
import type { Stage } from '../resolved.js';
import { serviceCondition } from '../services.js';
import { timeMatch } from '../times.js';

const BEFORE_ROUTING: readonly Stage[] = ['raw', 'mark-in', 'nat', 'dnat'];
const LEAVING: readonly Stage[] = ['mark-out', 'snat'];

export function plainMatch(addresses: Addresses, match: Match & { at: SourcePosition }, stage: Stage): Condition {
  const { scope, family } = addresses;
  const { paths, states } = match;
  if ((match.family ?? family) !== family) return NEVER;
  if (paths && BEFORE_ROUTING.includes(stage) && paths.includes('input') !== paths.includes('forward'))
    throw new PolicyError(match.at, 'before routing, the paths input and forward cannot be told apart; name both');
  const via = (field: Field | undefined, side: Side): Condition =>
    field ? interfaceCondition(chooseInterfaces(scope, field), side) : ALWAYS;
  const services = (field: Field | undefined): Condition => {
    if (!field) return ALWAYS;
    const listed = any(scope.leaves(field, 'service').map((service) => serviceCondition(scope, service, family)));
    return field.negated ? not(listed) : listed;
  };
  const source = endMatch(addresses, match.source, 'source', stage);
  // Most rules have only IPv4 addresses, and their other fields have been checked with that family.
  if (source === NEVER && family === 6 && !match.family && !scope.options.ipv4Unmanaged) return NEVER;
  return all([
    paths ? pathIs(...paths) : ALWAYS,
    via(match.inInterface, 'in'),
    via(match.outInterface, 'out'),
    source,
    endMatch(addresses, match.destination, 'destination', stage),
    services(match.service),
    states ? stateIs(...states) : ALWAYS,
    timeMatch(scope, match.time),
    ...(match.also ?? []).map(services),
  ]);
}

/** Before routing, only the firewall's own packets have an outbound interface. */
export function checkOutbound({ outInterface, paths, at }: Match & { at: SourcePosition }, stage: Stage): void {
  if (outInterface && BEFORE_ROUTING.includes(stage) && paths?.join() !== 'output')
    throw new PolicyError(at, 'this rule applies before the packet is routed, so "out" needs "path: output"');
}

function endMatch(addresses: Addresses, field: Field | undefined, end: End, stage: Stage): Condition {
  if (!field) return ALWAYS;
  const { scope } = addresses;
  const objects = scope.leaves(field, 'address');
  const others = objects.filter((object) => !isThisFirewall(scope, object));
  const places = others.flatMap((object) => addresses.placesOf(object));
  const itself = others.length < objects.length ? firewallAt(addresses, end, stage) : NEVER;
  const listed = any([addresses.condition(places, end), itself].filter((option) => option !== NEVER));
  return field.negated ? not(listed) : listed;
}

/** The firewall sends the packet, or receives it. Where the packet's path is not known, its addresses tell. */
function firewallAt(addresses: Addresses, end: End, stage: Stage): Condition {
  const { scope } = addresses;
  if (LEAVING.includes(stage) || (end === 'destination' && BEFORE_ROUTING.includes(stage)))
    return addresses.condition(addresses.placesOf(scope.unit.firewall), end);
  const onPath = pathIs(end === 'source' ? 'output' : 'input');
  // A packet to itself passes twice, and the firewall is both its ends each time.
  const acceptedAlready = stage === 'policy' && scope.options.acceptLoopback;
  return acceptedAlready ? onPath : any([onPath, interfaceIs(end === 'source' ? 'in' : 'out', ['lo'])]);
}
