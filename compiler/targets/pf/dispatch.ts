/**
 * pf cannot ask whether a packet opens a connection, nor say "none of these" of the firewall's addresses. So each list
 * starts by tagging its packets by kind, and has a copy of its rules for each kind that it tells apart.
 */
import type { Node } from '../../analysis/sets/nodes.js';
import { all, bitsAre, isValue, not, pathIs, protocolIs, stateIs, valueIn } from '../../conditions/build.js';
import { ALWAYS, type Condition } from '../../conditions/condition.js';
import { normalize, span } from '../../model/ranges.js';
import { icmpProtocol, PROTOCOL } from '../../model/services.js';
import { icmpTypesIn, OPENING_FLAGS, stateByHeader } from '../../processors/interfaces/headers.js';
import { hasNote, leaveNote, noteAskedBy, noteLeftBy } from '../../processors/interfaces/platform.js';
import { listsOf, stepsByPoint } from '../../processors/interfaces/points.js';
import { hasState, isForeignMark } from '../../processors/interfaces/questions.js';
import { Reasoner, withinLimits } from '../../processors/interfaces/reasoner.js';
import {
  asks,
  everyStep,
  group,
  inline,
  mapSteps,
  plumbing,
  rewriteSteps,
  testsOf,
  withEffects,
  withoutMarks,
  type Step,
} from '../../processors/interfaces/steps.js';
import { derived, unsupported, type Processor } from '../../processors/processor.js';
import { SHARED_TAG_MASK } from '../../resolve/marks.js';
import type { FamilyRules } from '../../resolve/resolved.js';
import type { Context } from './context.js';

/** Notes above those of the placement. A stray belongs to no connection and opens none. */
export const KINDS = { opening: 0x7f000001, stray: 0x7f000002, local: 0x7f000003, left: 0x7f000004 } as const;
/** Added to the note of a stray that is forwarded. */
const STRAY = 0x40000000;

export function isStrayNote(note: number | undefined): boolean {
  return note === KINDS.stray || (note !== undefined && note > STRAY && note < KINDS.opening);
}

/** A tunnel's outer packet has the tag of the inner one, and must be judged as the firewall's own. */
function forgetNote(step: Step): Step {
  return step.action.kind === 'accept' || step.action.kind === 'translate'
    ? withEffects(step, [leaveNote(KINDS.left)])
    : step;
}

export function dispatch(context: Context): Processor {
  const { at } = context.firewall.firewall;
  return { name: 'tag by kind', run: (rules) => withinLimits(at, () => new Dispatch(context, rules).run()) };
}

class Dispatch {
  private readonly reasoner: Reasoner;
  private readonly sorter: Step;
  private readonly opening: Node;
  private readonly strays: Node;

  constructor(
    context: Context,
    private readonly rules: FamilyRules,
  ) {
    const reasoner = (this.reasoner = new Reasoner(rules));
    this.sorter = plumbing(context.firewall.firewall.at, 'kind-of-packet', 'drop');
    const inState = (state: 'new' | 'invalid' | 'untracked'): Node => {
      const test = stateIs(state);
      return reasoner.and(
        reasoner.everything,
        all([test, isValue(test, 'state') ? stateByHeader(test, rules.family) : ALWAYS]),
      );
    };
    this.opening = inState('new');
    this.strays = reasoner.space.or(inState('invalid'), inState('untracked'));
  }

  run(): FamilyRules {
    const { reasoner, rules, sorter } = this;
    const { everything } = reasoner;
    const { dnat, in: arriving, snat, out: leaving } = stepsByPoint(rules);
    const isNoted = ({ match }: Step): boolean => noteAskedBy(match) !== undefined;
    const bodyOf = (step: Step): readonly Step[] => step.body ?? [{ ...step, match: ALWAYS }];
    const untranslated = plumbing(sorter.origin.at, 'no-nat', 'accept');

    const usual = arriving.filter((step) => !isNoted(step));
    const tags = this.foreignTags([...dnat, ...usual]);
    const inward = [
      ...arriving
        .filter(isNoted)
        .map((step) => group(step, step.match, this.byState(bodyOf(step), everything, 'in'), 'translated')),
      ...this.byTag(tags, (among) => this.byState(usual, among, 'in')),
    ];

    const left = new Set(everyStep([...inward, ...snat]).map(noteLeftBy));
    const own = new Set(everyStep(snat).map(noteLeftBy));
    const forwarded = leaving.filter(isNoted).flatMap((step) => {
      const note = noteAskedBy(step.match) as number;
      const sequel = (number: number, among: Node): Step[] =>
        left.has(number)
          ? [group(step, hasNote(number), mapSteps(this.narrow(bodyOf(step), among), forgetNote), '')]
          : [];
      const opening = own.has(note)
        ? [group(step, step.match, this.byState(bodyOf(step), everything, 'out'), 'translated')]
        : sequel(note, this.opening);
      return [...opening, ...sequel(note + STRAY, this.strays)];
    });
    const sent = leaving.filter((step) => !isNoted(step));
    const outward = [...forwarded, ...this.byTag(this.foreignTags(sent), (among) => this.byState(sent, among, 'out'))];

    const exempt = [...left].flatMap((note) =>
      note && snat.length > 0 && note !== KINDS.stray && isStrayNote(note)
        ? [group(untranslated, hasNote(note), [untranslated])]
        : [],
    );
    const used = snat.filter((step) => !isNoted(step) || left.has(noteAskedBy(step.match)));
    const redirects =
      dnat.length === 0
        ? []
        : this.byTag(tags, (among) => inline(reasoner.restrict([...dnat, untranslated], among, false)));
    return listsOf(rules.family, { dnat: redirects, in: inward, snat: [...exempt, ...used], out: outward });
  }

  /** The tests of tags that other programs set. Each must be settled before any rule of ours replaces the tag. */
  private foreignTags(steps: readonly Step[]): Condition[] {
    const found = new Map<number, Condition>();
    for (const { match, origin } of everyStep(steps)) {
      for (const test of testsOf(match, isForeignMark)) {
        if (test.kind !== 'bits') continue;
        if ((test.mask & SHARED_TAG_MASK) !== SHARED_TAG_MASK)
          throw unsupported(origin, 'pf cannot match some bits of a tag');
        found.set(test.value, test);
      }
    }
    return [...found.values()];
  }

  private byTag(tags: readonly Condition[], list: (among: Node) => Step[]): Step[] {
    const { reasoner, sorter } = this;
    const tagged = tags.map((tag) => group(sorter, tag, list(reasoner.and(reasoner.everything, tag)), 'tagged'));
    return [...tagged, ...list(tags.reduce((among, tag) => reasoner.minus(among, tag), reasoner.everything))];
  }

  private tag(match: Condition, note: number): Step {
    return derived(this.sorter, match, { kind: 'continue' }, [leaveNote(note)]);
  }

  private byState(steps: readonly Step[], among: Node, side: 'in' | 'out'): Step[] {
    const { family } = this.rules;
    const { space } = this.reasoner;
    const mayStray = valueIn('protocol', normalize([...span(PROTOCOL.tcp), ...span(icmpProtocol(family))]));
    const strays = mapSteps(this.byPath(steps, space.and(among, this.strays), side), (step) => {
      const note = step.action.kind === 'accept' ? noteLeftBy(step) : undefined;
      if (note === undefined) return step;
      return withEffects(withoutMarks(step), [leaveNote(note + STRAY)]);
    });
    return [
      this.tag(ALWAYS, KINDS.opening),
      this.tag(mayStray, KINDS.stray),
      ...OPENING_FLAGS.map((flags) => this.tag(bitsAre('tcpFlags', flags), KINDS.opening)),
      this.tag(all([protocolIs(icmpProtocol(family)), icmpTypesIn('new', family)]), KINDS.opening),
      group(this.sorter, hasNote(KINDS.stray), strays, 'stray'),
      ...this.byPath(steps, space.and(among, this.opening), side),
    ];
  }

  private byPath(steps: readonly Step[], among: Node, side: 'in' | 'out'): Step[] {
    const { reasoner } = this;
    const input = pathIs('input');
    if (side === 'out') return this.narrow(steps, among);
    const arrived = reasoner.minus(among, pathIs('output'));
    const both = this.narrow(steps, arrived);
    if (!asks(both, (test) => isValue(test, 'path'))) return both;
    const local = mapSteps(this.narrow(both, reasoner.and(arrived, input)), withoutMarks);
    return [
      this.tag(input, KINDS.local),
      group(this.sorter, hasNote(KINDS.local), local, 'local'),
      ...this.narrow(both, reasoner.minus(arrived, input)),
    ];
  }

  private narrow(steps: readonly Step[], among: Node): Step[] {
    const { family } = this.rules;
    const known = this.reasoner.restrict(steps, among, false);
    if (!asks(known, (test) => isValue(test, 'state'))) return known;
    // Only strays are of two states, which their ICMP type tells apart.
    const untracked = icmpTypesIn('untracked', family);
    const byType = rewriteSteps(known, (test) => {
      if (test.kind !== 'value' || test.field !== 'state') return test;
      return hasState(test, 'invalid') ? not(untracked) : untracked;
    });
    return this.reasoner.restrict(byType, among, false);
  }
}
