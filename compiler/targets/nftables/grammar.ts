import { impliedProtocol, isValue } from '../../conditions/build.js';
import type { Condition, Test } from '../../conditions/condition.js';
import { soleValue } from '../../model/ranges.js';
import type { Grammar } from '../../processors/conjunctions.js';
import { eachRange } from '../linux/values.js';

export const grammar: Grammar = {
  split(test: Test): Condition | undefined {
    // Sets of times, and of names with wildcards, are mishandled by versions of nft that are still in wide use.
    if ((isValue(test, 'time') || isValue(test, 'daytime')) && test.values.length > 1)
      return { kind: 'any', of: eachRange(test) };
    if (test.kind !== 'interface' || test.names.length < 2) return undefined;
    const exact = test.names.filter((name) => !name.endsWith('*'));
    const groups = [exact, ...test.names.filter((name) => name.endsWith('*')).map((name) => [name])].filter(
      (names) => names.length > 0,
    );
    return groups.length > 1 ? { kind: 'any', of: groups.map((names) => ({ ...test, names })) } : undefined;
  },

  canNegate(test: Test): boolean {
    if (test.kind === 'bits') return test.field === 'mark' || test.field === 'tos';
    return test.kind === 'set' || test.kind === 'interface';
  },

  needsOwnList: (test: Test): boolean => test.kind === 'set' && test.set.kind === 'table',

  occupies(test: Test): Record<string, unknown> {
    // nft refuses a rule that implies two protocols, and custom code may imply any.
    if (test.kind === 'custom') return { protocol: test };
    const protocol = isValue(test, 'protocol') ? Number(soleValue(test.values) ?? -1) : impliedProtocol(test);
    return protocol === undefined ? {} : { protocol };
  },
};
