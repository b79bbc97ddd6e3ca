import { impliedProtocol } from '../../conditions/build.js';
import type { Condition, Test, ValueTest } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import { complement, contains, members, soleValue, span, type Range } from '../../model/ranges.js';
import type { Grammar } from '../../processors/conjunctions.js';
import { eachRange, shorterForm } from '../linux/values.js';

/** With more ranges than this, one lookup in an ipset beats a rule for each. */
export const MOST_ADDRESS_RANGES = 3;
const MULTIPORT_SLOTS = 15;

export const grammar: Grammar = {
  split(test: Test): Condition | undefined {
    const pieces =
      test.kind === 'interface'
        ? test.names.map((name) => ({ ...test, names: [name] }))
        : test.kind === 'value'
          ? splitValues(test)
          : [];
    return pieces.length > 1 ? { kind: 'any', of: pieces } : pieces[0];
  },

  canNegate(test: Test): boolean {
    if (test.kind === 'bits') return test.field === 'mark' || test.field === 'tos';
    return test.kind === 'set' || (test.kind === 'interface' && !test.names.includes('*'));
  },

  needsOwnList: (): boolean => false,

  occupies(test: Test, negated: boolean): Record<string, unknown> {
    // Each of -p, -s, -d, -i, -o and -f may be given once, and custom code may use any of them.
    if (test.kind === 'custom')
      return { protocol: test, source: test, destination: test, in: test, out: test, fragment: test };
    if (test.kind === 'interface') return { [test.side]: `${negated}${test.names.join()}` };
    if (test.kind === 'fragment') return { fragment: {} };
    if (test.kind === 'value' && FIELDS[test.field].family) return { [test.field.slice(0, -1)]: {} };
    const protocol =
      test.kind === 'value' && test.field === 'protocol'
        ? Number(soleValue(test.values) ?? NaN)
        : impliedProtocol(test);
    return protocol === undefined ? {} : { protocol };
  },
};

function splitValues(test: ValueTest): Condition[] {
  const each = (values: bigint[]): ValueTest[] => values.map((value) => ({ ...test, values: span(value) }));
  switch (test.field) {
    case 'protocol': {
      // "-p 0" means every protocol, so a set that has 0 is written as the protocols that it lacks.
      if (!contains(test.values, 0n)) return each(members(test.values));
      const lacking = each(members(complement(test.values, 255n)));
      return lacking.length === 1 ? [test] : [{ kind: 'not', of: { kind: 'any', of: lacking } }];
    }
    case 'icmp4Type':
    case 'icmp6Type':
    case 'sourceMac':
      return each(members(test.values));
    case 'tcpSourcePort':
    case 'tcpDestinationPort':
    case 'udpSourcePort':
    case 'udpDestinationPort':
      return multiportGroups(test.values).map((values) => ({ ...test, values }));
    case 'time':
    case 'daytime':
    case 'hopLimit':
      return eachRange(test);
    default:
      return FIELDS[test.field].family && !shorterForm(test).negated && test.values.length <= MOST_ADDRESS_RANGES
        ? eachRange(test)
        : [test];
  }
}

function multiportGroups(ranges: readonly Range[]): Range[][] {
  const groups: Range[][] = [];
  let free = 0;
  for (const range of ranges) {
    const slots = range[0] === range[1] ? 1 : 2;
    if (slots > free) {
      groups.push([]);
      free = MULTIPORT_SLOTS;
    }
    groups.at(-1)?.push(range);
    free -= slots;
  }
  return groups;
}
