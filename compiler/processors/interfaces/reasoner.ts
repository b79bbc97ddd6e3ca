import { areApart, type Box } from '../../analysis/sets/boxes.js';
import { AnalysisLimitError, EMPTY, FULL, type Node } from '../../analysis/sets/nodes.js';
import { namesInRules, Space } from '../../analysis/sets/space.js';
import { holdsLevel } from '../../analysis/sets/words.js';
import { wellFormed } from '../../analysis/walk/universe.js';
import { plainView, setOf, type View } from '../../analysis/walk/view.js';
import { all, any, not } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../../conditions/condition.js';
import type { End } from '../../conditions/fields.js';
import { PolicyError } from '../../diagnostic.js';
import type { FamilyRules } from '../../resolve/resolved.js';
import { isFinal, type Step } from './steps.js';

/** Up to this many final rules of a list are weighed together against each later one. */
const MOST_SUBTRACTED = 40;
const FEWEST_BOXED = 60;

/** Exact questions about conditions: what is left of them, and of rules, among a known set of packets. */
export class Reasoner {
  readonly space: Space;
  readonly everything: Node;
  private readonly view: View;
  private readonly boxes = new WeakMap<Condition, Box>();
  private readonly known = new WeakMap<Condition, Node>();

  /** `names`: the interfaces that will be asked about, besides those of the rules. */
  constructor({ family, lists }: FamilyRules, names: readonly string[] = []) {
    this.space = new Space(family, [...namesInRules(lists.values()), ...names]);
    this.view = plainView(this.space);
    this.everything = wellFormed(this.space);
  }

  of(condition: Condition): Node {
    let set = this.known.get(condition);
    if (set !== undefined) return set;
    if (condition.kind === 'all' || condition.kind === 'any')
      set = this.space[condition.kind](condition.of.map((part) => this.of(part)));
    else set = condition.kind === 'not' ? this.space.not(this.of(condition.of)) : setOf(this.view, condition);
    this.known.set(condition, set);
    return set;
  }

  private boxOf(condition: Condition): Box {
    let box = this.boxes.get(condition);
    if (!box) this.boxes.set(condition, (box = this.space.boxes.around(this.of(condition))));
    return box;
  }

  and(among: Node, condition: Condition): Node {
    return this.space.and(among, this.of(condition));
  }

  minus(among: Node, condition: Condition): Node {
    return this.space.minus(among, this.of(condition));
  }

  meets(among: Node, condition: Condition): boolean {
    return this.space.meets(among, this.of(condition));
  }

  /** The packets that differ from these only in the address, and perhaps the port, of one end. */
  forget(among: Node, end: End, port: boolean): Node {
    const { space } = this;
    const words = [space.words[end], ...(port ? [space.words[`${end}Port`]] : [])];
    const sets = space.unknowns.flatMap(({ test, level }) => (test.kind === 'set' && test.end === end ? level : []));
    return space.project(among, (level) => !sets.includes(level) && !words.some((word) => holdsLevel(word, level)));
  }

  /** A condition that says the same of these packets, without the tests that make no difference to them. */
  simplify(condition: Condition, among: Node): Condition {
    const { space } = this;
    const set = this.of(condition);
    if (!space.meets(among, set)) return NEVER;
    if (space.within(among, set)) return ALWAYS;
    if (condition.kind === 'not') {
      const inner = this.simplify(condition.of, among);
      return inner === condition.of ? condition : not(inner);
    }
    if (condition.kind !== 'all' && condition.kind !== 'any') return condition;
    const parts = [...condition.of];
    for (const [index, part] of parts.entries()) {
      // Only compounds are worth weighing against the rest of their rule.
      const isCompound = condition.kind === 'all' && (part.kind === 'any' || part.kind === 'not');
      const others = isCompound ? space.all(parts.map((each, at) => (at === index ? FULL : this.of(each)))) : FULL;
      parts[index] = this.simplify(part, space.and(among, others));
    }
    if (parts.every((part, index) => part === condition.of[index])) return condition;
    return condition.kind === 'all' ? all(parts) : any(parts.filter((part) => part !== NEVER));
  }

  /** The rules as they are for these packets. `prune` also leaves out rules that several earlier ones shadow. */
  restrict(steps: Iterable<Step>, among: Node, prune = true): Step[] {
    const kept: Step[] = [];
    let left = among;
    let box: Box | undefined;
    let seen = 0;
    for (const step of steps) {
      // In a long list, most rules are soon seen to be far from the packets.
      if (++seen === FEWEST_BOXED) box = this.space.boxes.around(among);
      if ((box && areApart(box, this.boxOf(step.match))) || !this.meets(left, step.match)) continue;
      const match = this.simplify(step.match, among);
      const body = step.body && this.restrict(step.body, this.and(among, step.match), prune);
      const isPlain = step.effects.length === 0 && step.action.kind === 'branch' && step.action.list === '';
      if (body && isPlain && match === ALWAYS) for (const inner of body) kept.push(inner);
      else if (!body || body.length > 0) kept.push({ ...step, match, ...(body && { body }) });
      else if (step.effects.length > 0) kept.push({ ...step, match, action: { kind: 'continue' }, body: undefined });
      else continue;

      const last = kept.at(-1);
      if (!last || !isFinal(last)) continue;
      if (last.match === ALWAYS) break;
      if (prune && kept.length <= MOST_SUBTRACTED) left = this.minus(left, last.match);
      if (left !== EMPTY) continue;
      kept[kept.length - 1] = { ...last, match: ALWAYS };
      break;
    }
    return kept;
  }
}

/** Runs work that may exceed the limits of the algebra, and blames the firewall if it does. */
export function withinLimits<T>(at: PolicyError['at'], work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof AnalysisLimitError) throw new PolicyError(at, `the policy is too intricate: ${error.message}`);
    throw error;
  }
}
