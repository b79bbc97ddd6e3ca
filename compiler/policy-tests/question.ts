import type { Question } from '../analysis/query.js';
import { all, any, not, pathIs } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../conditions/condition.js';
import type { End } from '../conditions/fields.js';
import type { PolicyTest } from '../model/policy-tests.js';
import type { Field } from '../model/rules.js';
import type { Addresses } from '../resolve/addresses.js';
import { isThisFirewall } from '../resolve/places.js';
import { plainMatch } from '../resolve/plain/match.js';

/** The packets of one family that a test speaks of. */
export function questionOf(addresses: Addresses, test: PolicyTest): Question {
  const { at, destination, service, paths, expect } = test;
  const target = plainMatch(addresses, { at, destination, service }, 'policy');
  const rest = plainMatch(addresses, { ...test, destination: undefined, service: undefined }, 'policy');
  // The firewall has an address in each of its networks, yet "guests" does not mean the firewall.
  const unlessNamed = (end: End, path: 'input' | 'output'): Condition =>
    paths ? ALWAYS : any([not(pathIs(path)), namedAlone(addresses, test[end], end)]);
  const common = all([rest, unlessNamed('source', 'output')]);
  const families = [addresses.family];
  if (expect === 'deny') return { families, match: common, either: target };
  return { families, match: all([common, target, unlessNamed('destination', 'input')]) };
}

/** The firewall, and the single addresses, that a field lists. */
function namedAlone(addresses: Addresses, field: Field | undefined, end: End): Condition {
  if (!field || field.negated) return NEVER;
  const { scope } = addresses;
  if (scope.leaves(field, 'address').some((object) => isThisFirewall(scope, object))) return ALWAYS;
  const single = addresses
    .places(field)
    .filter(({ range, on }) => on !== undefined || (range && range[0] === range[1]));
  return addresses.condition(single, end);
}
