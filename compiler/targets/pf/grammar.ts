import { conjuncts, type Condition, type Test } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import { members } from '../../model/ranges.js';
import { interfacesApart } from '../../processors/interfaces/headers.js';
import type { LineGrammar } from '../../processors/interfaces/negations.js';
import { noteAskedBy, noteLeftBy, type Point } from '../../processors/interfaces/platform.js';
import { isAbout, isMark } from '../../processors/interfaces/questions.js';
import { asks, everyStep, type Step } from '../../processors/interfaces/steps.js';
import { valuesWith } from '../../processors/interfaces/values.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import type { FamilyRules } from '../../resolve/resolved.js';
import type { Context } from './context.js';

/** A branch with no name and up to this many rules reads better without an anchor, and a host has few of those. */
const MOST_INLINED = 8;

function split(test: Test): Condition | undefined {
  if (test.kind !== 'bits' || test.field !== 'tos' || test.mask === 0xff) return undefined;
  const bytes = members(valuesWith(test, 256)).map(Number);
  return { kind: 'any', of: bytes.map((value) => ({ ...test, mask: 0xff, value })) };
}

function occupies(test: Test): Record<string, unknown> {
  switch (test.kind) {
    case 'set':
      return { [test.end]: test };
    case 'interface':
      return { on: test };
    case 'user':
      return { user: test };
    case 'fragment':
      return { header: 'fragment' };
    case 'bits':
      return test.field === 'tcpFlags'
        ? { flags: test, header: 'transport' }
        : { [isMark(test) ? 'tag' : 'tos']: test };
    case 'value':
      if (FIELDS[test.field].family) return { [isAbout('source', test) ? 'source' : 'destination']: test };
      return FIELDS[test.field].protocol ? { header: 'transport' } : {};
    case 'custom':
      return {
        custom: test,
        ...(/\bflags\b/.test(test.code) && { flags: test }),
        ...(/\btagged\b/.test(test.code) && { tag: test }),
      };
    default:
      return {};
  }
}

function inlines(branch: Step): boolean {
  const inner = everyStep(branch.body ?? []);
  if (branch.action.kind !== 'branch' || branch.action.list !== '' || inner.length > MOST_INLINED) return false;
  if (inner.some((step) => step.action.kind === 'continue' && noteLeftBy(step) !== undefined)) return false;
  // A rule that holds another on the same part of a line would only be nested again.
  const taken = conjuncts(branch.match).flatMap((part) =>
    Object.keys(occupies((part.kind === 'not' ? part.of : part) as Test)),
  );
  const isNote = noteAskedBy(branch.match) !== undefined;
  return isNote ? !asks(inner, isMark) : !asks(inner, (test) => test.kind === 'set' && taken.includes(test.end));
}

export function grammarOf(context: Context): (point: Point, rules: FamilyRules) => LineGrammar {
  const { modern } = context.dialect;
  return (point, rules) => ({
    fallback(origin) {
      warnAbout(
        context,
        origin,
        "to fit this pf's NAT rules, no dynamic interface is taken to be on the network of a static one",
      );
      return interfacesApart(context.firewall, rules);
    },
    nests: modern || point === 'in' || point === 'out',
    inlines,
    split,
    occupies,
    canNegate: (test) =>
      test.kind === 'set' ||
      test.kind === 'user' ||
      isMark(test) ||
      (test.kind === 'interface' && test.names.length === 1),
  });
}
