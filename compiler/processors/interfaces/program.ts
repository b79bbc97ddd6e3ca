/**
 * These platforms have one list where Linux has stages, no way to return from a branch, and no marks. So the stages are
 * joined, a `return` becomes a condition on what follows it, and a test of a mark becomes the conditions that set it.
 */
import type { Node } from '../../analysis/sets/nodes.js';
import { all, any, bitsAre, not, pathIs, rewrite } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import { PATHS } from '../../conditions/fields.js';
import { ROUTE_BITS } from '../../resolve/marks.js';
import {
  endsStage,
  leavesList,
  STAGE_PATHS,
  type Effect,
  type FamilyRules,
  type Rule,
  type Stage,
} from '../../resolve/resolved.js';
import { derived, unsupported } from '../processor.js';
import { hasPath, isMark, isOnSide } from './questions.js';
import type { Reasoner } from './reasoner.js';
import { MAX_STEPS, tooLarge, within, type Step } from './steps.js';

type Mark = Extract<Effect, { kind: 'mark' }>;

interface Setter {
  readonly when: Condition;
  readonly mark: Mark;
}

interface Walked {
  readonly steps: Step[];
  /** The packets, of those that enter the list, for which it ends a marking stage. */
  readonly exit: Condition;
}

/** Walks the stages in their order, and remembers which packets have been given which marks. */
export class Walk {
  private readonly setters: Setter[] = [];
  private size = 0;

  /** `assigned`: the packet marks that rules set. Any other may have come with the packet. */
  constructor(
    private readonly rules: FamilyRules,
    private readonly reasoner: Reasoner,
    private readonly among: Node,
    private readonly assigned: readonly Mark[],
  ) {}

  /** Takes marks that were set elsewhere. */
  given(effects: readonly Effect[], when: Condition = ALWAYS): void {
    for (const mark of effects) if (mark.kind === 'mark') this.setters.push({ when, mark });
  }

  /** `see` says what the stage's own tests come to. */
  stage(stage: Stage, see: (test: Test) => Condition = (test) => test): Step[] {
    const isMarking = stage === 'raw' || stage.startsWith('mark');
    const isEarly = stage === 'raw' || stage === 'mark-in' || stage === 'dnat';
    // A packet that the policy has accepted gets no marks from its later rules.
    const accepted: Condition[] = [];

    const walk = (rules: readonly Rule[], here: Condition): Walked => {
      const steps: Step[] = [];
      for (const [index, rule] of rules.entries()) {
        if (++this.size > MAX_STEPS) throw tooLarge(rule.origin);
        const match = this.withoutMarks(
          rewrite(rule.match, (test) => (isEarly ? beforeRouting(test, see) : see(test))),
          here,
        );
        if (match === NEVER) continue;
        const reached = all([here, match]);
        const { action } = rule;
        const marks = rule.effects.filter(({ kind }) => kind === 'mark');
        const exits = isMarking && action.kind === 'accept';
        const leaves = exits || leavesList(action);
        if (rule.limits.length > 0 && (leaves || 'list' in action || marks.length > 0))
          throw unsupported(
            rule.origin,
            'on this platform, a rule that marks, branches or returns cannot have a limit',
          );
        if (marks.length > 0 && stage !== 'dnat') this.given(marks, all([reached, not(any(accepted))]));
        if (stage === 'policy' && action.kind === 'accept' && this.assigned.length > 0) accepted.push(reached);

        const effects = rule.effects.filter((effect) => stage === 'dnat' || isKept(effect));
        const inner = 'list' in action ? walk(this.rules.lists.get(action.list) ?? [], reached) : undefined;
        if (inner && 'list' in action && inner.steps.length > 0)
          steps.push({
            ...rule,
            match,
            effects,
            action: { kind: 'branch', list: ruleSetName(action.list) },
            body: inner.steps,
          });
        else if (!exits && (endsStage(action) || action.kind === 'custom')) steps.push({ ...rule, match, effects });
        else if (effects.length > 0)
          steps.push({ ...derived(rule, match, { kind: 'continue' }, effects), limits: rule.limits });

        const exit = exits ? match : all([match, inner?.exit ?? NEVER]);
        const gone = leaves ? match : exit;
        if (gone === NEVER) continue;
        const stays = not(gone);
        const rest = walk(stays === NEVER ? [] : rules.slice(index + 1), all([here, stays]));
        const exitsLater = all([stays, rest.exit]);
        return {
          steps: [...steps, ...within(rule, stays, rest.steps)],
          exit: any([exit, exitsLater].filter((part) => part !== NEVER)),
        };
      }
      return { steps, exit: NEVER };
    };
    // The stages after the policy get lists that see only their own packets.
    const seen = stage === 'mark-through' ? pathIs(...STAGE_PATHS[stage]) : ALWAYS;
    const { steps } = walk(this.rules.lists.get(stage) ?? [], seen);
    return steps.flatMap((step) => (seen === ALWAYS ? step : { ...step, match: all([seen, step.match]) }));
  }

  private withoutMarks(match: Condition, here: Condition): Condition {
    const plain = rewrite(match, (test) => (test.kind === 'bits' && isMark(test) ? this.whoHas(test) : test));
    return plain === match ? match : this.reasoner.simplify(plain, this.reasoner.and(this.among, here));
  }

  /** The packets whose mark passes a test, after the first so many setters. */
  private whoHas(test: Extract<Test, { kind: 'bits' }>, count = this.setters.length): Condition {
    if (test.mask === 0) return ALWAYS;
    const of = test.field === 'mark' ? 'packet' : 'connection';
    const index = this.setters.findLastIndex(({ mark }, at) => at < count && mark.of === of && mark.mask & test.mask);
    const setter = this.setters[index];
    if (!setter) {
      if (test.value === 0) return ALWAYS;
      const isOurs = this.assigned.some(
        ({ mask, value }) => mask & test.mask && (value & test.mask) >>> 0 === test.value,
      );
      return of === 'connection' || isOurs ? NEVER : bitsAre('mark', test);
    }
    const { when, mark } = setter;
    const before = this.whoHas(test, index);
    if ((mark.value ^ test.value) & mark.mask & test.mask) return all([not(when), before]);
    const rest = { ...test, mask: (test.mask & ~mark.mask) >>> 0, value: (test.value & ~mark.mask) >>> 0 };
    // Whoever passed before passes still, since the bits that change get the wanted values.
    return any([all([when, this.whoHas(rest, index)]), before].filter((option) => option !== NEVER));
  }
}

/** Until it is routed, a packet that has arrived has no way out, and counts as forwarded. */
function beforeRouting(test: Test, see: (test: Test) => Condition): Condition {
  const sent = pathIs('output');
  if (isOnSide('out', test)) return all([sent, test]);
  if (test.kind !== 'value' || test.field !== 'path') return see(test);
  return pathIs(...PATHS.filter((path) => hasPath(test, path === 'input' ? 'forward' : path)));
}

/** Of the marks, only that of a Route rule has a meaning of its own. Connections' marks reach only later packets. */
function isKept(effect: Effect): boolean {
  return effect.kind === 'mark' ? effect.mask === ROUTE_BITS.mask : effect.kind !== 'restoreMark';
}

/** The resolver calls a branch's list `STAGE/RULE SET/NUMBER`. */
export function ruleSetName(list: string): string {
  return /^(?:established\/)?[^/]+\/(?:any\/)?(.+?)\/\d+(?:\/translated\d+)?$/s.exec(list)?.[1] ?? '';
}

export function assignedMarks({ lists }: FamilyRules): Mark[] {
  return [...lists.values()]
    .flat()
    .flatMap(({ effects }) => effects.filter((effect) => effect.kind === 'mark').filter(({ of }) => of === 'packet'));
}
