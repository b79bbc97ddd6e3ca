import { bound } from '../conditions/bounds.js';
import { all, any, bitsAre, not, protocolIs, rewrite, valueIn } from '../conditions/build.js';
import { ALWAYS, forEachTest, NEVER, type Condition, type Test } from '../conditions/condition.js';
import { addressField, portField, type End, type NumericField } from '../conditions/fields.js';
import { LAST_ADDRESS, type Family } from '../model/ip.js';
import { covers, intersect, members, normalize, overlaps, span, type Range, type Ranges } from '../model/ranges.js';
import { PROTOCOL } from '../model/services.js';
import { NAT_BITS } from '../resolve/marks.js';
import {
  describeOrigin,
  leavesList,
  type Action,
  type Rule,
  type TranslateAction,
  type Translation,
} from '../resolve/resolved.js';
import { derived, successor, unsupported, type Processor } from './processor.js';

/** A source translation that a packet is due to get, and how to tell such a packet. */
interface Pending {
  readonly rule: Rule;
  readonly action: TranslateAction;
  readonly due: Condition;
  readonly when: Condition;
  readonly translation: Translation;
}

const UNKNOWN: Test = { kind: 'custom', name: 'unknown', platform: '', code: '' };
const MOST_NETWORKS = 256n;
const MOST_RULES = NAT_BITS.mask >>> NAT_BITS.shift;

/**
 * Linux translates a source only after filtering. So for the order `before-policy`, the NAT rule that matches leaves its
 * number in the connection's mark, such packets walk a copy of the policy that asks what the source is about to be, and the translation
 * itself comes last.
 */
export const deferSourceTranslation: Processor = {
  name: 'defer source translation',
  run({ family, lists }) {
    if (!lists.has('nat')) return { family, lists };
    const result = new Map<string, readonly Rule[]>();
    const pending: Pending[] = [];
    let count = 0;

    const remember = (rule: Rule): Rule => {
      const { action } = rule;
      if (action.kind !== 'translate' || action.sources.length === 0) return rule;
      if (++count > MOST_RULES)
        throw unsupported(
          rule.origin,
          `at most ${MOST_RULES} rules can translate a source under the NAT order before-policy`,
        );
      const mark = { mask: NAT_BITS.mask, value: count << NAT_BITS.shift };
      action.sources.forEach(({ when, translation }, index) => {
        const earlier = action.sources.slice(0, index).map((source) => source.when);
        pending.push({
          rule,
          action,
          due: all([bitsAre('connectionMark', mark), when, not(any(earlier))]),
          when,
          translation,
        });
      });
      const effects = [...rule.effects, { kind: 'mark', of: 'connection', ...mark } as const];
      return { ...rule, effects, action: action.destination ? { ...action, sources: [] } : { kind: 'accept' } };
    };
    for (const [name, rules] of lists) result.set(name === 'nat' ? 'dnat' : name, rules.map(remember));

    const asTranslated = pending.flatMap((each, index) => {
      const list = policyFor(each, `translated${index}`, result, family);
      return list === 'policy'
        ? []
        : [derived(each.rule, all([each.due, not({ kind: 'reply' })]), { kind: 'branch', list })];
    });
    result.set('policy', [...asTranslated, ...(result.get('policy') ?? [])]);
    const late = pending.map(({ rule, due, translation }) =>
      derived(rule, all([due, translation.ports ? protocolIs(PROTOCOL[translation.ports.transport]) : ALWAYS]), {
        kind: 'translate',
        sources: [{ when: ALWAYS, translation }],
      }),
    );
    return { family, lists: result.set('snat', late).set('snat-input', late) };
  },
};

/** The policy as it is for packets that are due for one translation: a copy in `lists`, unless that changes nothing. */
function policyFor(pending: Pending, suffix: string, lists: Map<string, readonly Rule[]>, family: Family): string {
  const copies = new Map<string, string>();
  const copy = (name: string): string => {
    const known = copies.get(name);
    if (known !== undefined) return known;
    const rules = lists.get(name) ?? [];
    const changed = rules.map((rule) => {
      if (!mayMeet(rule, pending, family)) return rule;
      const match = seeTranslated(rule, pending, family);
      const next = successor(rule);
      const list = next === undefined || match === NEVER ? next : copy(next);
      if (list === next) return match === rule.match ? rule : { ...rule, match };
      return { ...rule, match, action: { ...rule.action, list } as Action };
    });
    const isSame = changed.every((rule, index) => rule === rules[index]);
    copies.set(name, isSame ? name : `${name}/${suffix}`);
    if (!isSame)
      lists.set(
        `${name}/${suffix}`,
        changed.filter((rule) => rule.match !== NEVER),
      );
    return copy(name);
  };
  const top = copy('policy');
  const rules = lists.get(top) ?? [];
  const [last] = rules.slice(-1);
  if (top === 'policy' || !last || !rules.some(({ action }) => leavesList(action))) return top;
  // What returns from the copy must not go on to the policy for untranslated packets.
  lists.set(suffix, [derived(last, ALWAYS, { kind: 'branch', list: top }), derived(last, ALWAYS, { kind: 'drop' })]);
  return suffix;
}

function seeTranslated(rule: Rule, pending: Pending, family: Family): Condition {
  const match = rewrite(rule.match, (test) => afterTranslation(test, 'source', pending, family));
  forEachTest(match, (test) => {
    if (test !== UNKNOWN) return;
    const remedy = 'translate to one fixed address and port, or use the NAT order split';
    const chooser = describeOrigin(pending.rule.origin);
    throw unsupported(
      rule.origin,
      `whether it matches depends on a source that ${chooser} chooses only later; ${remedy}`,
    );
  });
  return match;
}

/** False if the fields that the NAT rule leaves alone keep its packets away from the policy rule. */
function mayMeet(rule: Rule, { rule: natRule, action }: Pending, family: Family): boolean {
  const destination: NumericField[] = [addressField('destination', family), 'tcpDestinationPort', 'udpDestinationPort'];
  return ['protocol' as const, ...(action.destination ? [] : destination)].every((field) => {
    const [ours, theirs] = [bound(rule.match, field), bound(natRule.match, field)];
    return !ours || !theirs || overlaps(ours, theirs);
  });
}

/** A test of the translated packet, as a test of the untranslated one. */
function afterTranslation(
  test: Test,
  end: End,
  { rule, when, translation: { to, ports } }: Due,
  family: Family,
): Condition {
  const decide = (values: Ranges, pool: Ranges): Condition =>
    covers(values, pool) ? ALWAYS : overlaps(values, pool) ? UNKNOWN : NEVER;
  if (test.kind === 'value' && ports && test.field === portField(end, ports.transport))
    return decide(test.values, span(...ports.range));
  if (to.kind === 'same') return test;
  if (test.kind === 'set' && test.end === end) {
    let leavesByIt = false;
    forEachTest(
      when,
      (part, negated) =>
        (leavesByIt ||= !negated && part.kind === 'interface' && part.names.join() === test.set.source),
    );
    return to.kind === 'interface' && test.set.kind === 'interface' && leavesByIt ? ALWAYS : UNKNOWN;
  }
  if (test.kind !== 'value' || test.field !== addressField(end, family)) return test;
  if (!('range' in to)) return UNKNOWN;
  const decided = decide(test.values, [to.range]);
  if (decided !== UNKNOWN || to.kind !== 'network') return decided;

  // The host part is kept, so each network of the original source has its own image of the values.
  const [base, last] = to.range;
  const size = last - base + 1n;
  const sources = bound(rule.match, test.field) ?? span(0, LAST_ADDRESS[family]);
  const blocks = sources.map(([first, final]): Range => [first / size, final / size]);
  if (blocks.reduce((sum, [first, final]) => sum + final - first + 1n, 0n) > MOST_NETWORKS) return UNKNOWN;
  const inside = intersect(test.values, [to.range]);
  const images = members(blocks).flatMap((block) =>
    inside.map(([first, final]): Range => [first - base + block * size, final - base + block * size]),
  );
  return valueIn(test.field, normalize(images));
}

type Due = Pick<Pending, 'rule' | 'when' | 'translation'>;

/** The same for a platform that filters before it translates. Nothing if the answer cannot be known in time. */
export function testBeforeTranslation(test: Test, end: End, due: Due, family: Family): Condition | undefined {
  const before = afterTranslation(test, end, due, family);
  return before === UNKNOWN ? undefined : before;
}
