/**
 * A rule of ipfilter or ipfw cannot ask for a packet's state or path. So each direction first tells these from the
 * headers, and then walks the policy as it is for such packets.
 */
import type { Node } from '../../analysis/sets/nodes.js';
import { all, any, interfaceIs, isValue, not, pathIs, stateIs } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Test, type ValueTest } from '../../conditions/condition.js';
import type { State } from '../../conditions/fields.js';
import { PolicyError } from '../../diagnostic.js';
import { icmpTypesIn, stateByHeader } from '../../processors/interfaces/headers.js';
import { stepsOf } from '../../processors/interfaces/points.js';
import { hasState } from '../../processors/interfaces/questions.js';
import { FORWARD, loopbacksOf, onAccept, SENT, type Scene } from '../../processors/interfaces/scene.js';
import {
  everyStep,
  inline,
  mapSteps,
  plumbing,
  rewriteSteps,
  sameSteps,
  testsOf,
  type Step,
} from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import type { Crossing, Decision } from './crossing.js';
import type { Program } from './program.js';

/** What differs between the two platforms. */
export interface Dialect<Verb extends object> {
  /** Of arriving packets, those for the firewall itself. */
  readonly isInput: Condition;
  /** Of leaving packets, those that it sends. */
  readonly isOutput: Condition;
  /** Packets that open no connection, and meet the rules for new ones all the same. */
  readonly alsoNew: Condition;
  /** `rules` is flat. With no rules for the exit, every packet that meets the rules there is the firewall's own. */
  cross(rules: readonly Step[], keepsState: boolean, among: Node): Crossing;
  /** Adds a rule's effects, and its action unless that is a branch. */
  act(program: Program<Verb>, decision: Decision): void;
}

export type Direction = 'in' | 'out';

interface Section {
  readonly title: string;
  readonly when: Condition;
  readonly rules: readonly Decision[];
}

/** The rules of one family, from the lists `in` and `out` of a placement whose outbound tests are `late`. */
export class Sections<Verb extends object> {
  private readonly opening: Record<Direction, Section[]>;
  private readonly others: Record<Direction, Section[]>;
  private readonly opens: Condition;

  constructor(
    private readonly scene: Scene,
    private readonly dialect: Dialect<Verb>,
  ) {
    const { family } = scene.rules;
    this.opens = stateByHeader(stateIs('new') as ValueTest, family);
    const untracked = icmpTypesIn('untracked', family);
    this.opening = this.sectionsOf(true, (has) => (has('new') ? ALWAYS : NEVER));
    this.others = this.sectionsOf(false, (has) => {
      const cases: [State, Condition][] = [
        ['new', dialect.alsoNew],
        ['untracked', untracked],
      ];
      const exceptions = any(cases.flatMap(([state, packets]) => (has(state) === has('invalid') ? [] : packets)));
      return has('invalid') ? not(exceptions) : exceptions;
    });
  }

  write(program: Program<Verb>, direction: Direction): void {
    try {
      this.writeSections(program, direction);
    } catch (error) {
      // A line may hold tests of several rules, and the error is to name the one that has the test.
      const steps = everyStep(['in', 'out'].flatMap((list) => stepsOf(this.scene.rules, list)));
      const isPrinted = (test: Test): boolean => !isValue(test, 'state') && !isValue(test, 'path');
      for (const { match, origin } of error instanceof PolicyError ? steps : [])
        for (const test of testsOf(match, isPrinted)) program.alternatives(test, origin);
      throw error;
    }
  }

  private writeSections(program: Program<Verb>, direction: Direction): void {
    const { origin } = plumbing(this.scene.at, 'sort-packets', 'accept');
    const each = (sections: readonly Section[], kind: string): void => {
      for (const [index, { title, when, rules }] of sections.entries()) {
        const isLikeRest = sections.slice(index + 1).every((later) => sameSteps(later.rules, rules));
        program.add(`${kind}${isLikeRest && index === 0 ? '' : `, ${title}`}`);
        program.within(isLikeRest ? ALWAYS : when, origin, () => this.walk(program, rules));
        if (isLikeRest) break;
      }
    };
    const [opening, others] = [this.opening[direction], this.others[direction]];
    if (sameSteps(opening, others)) return each(opening, 'Packets of no known connection');
    program.within(this.opens, origin, () => each(opening, 'Packets that open a connection'));
    each(others, 'Other packets of no known connection');
  }

  private walk(program: Program<Verb>, rules: readonly Decision[]): void {
    for (const rule of rules) {
      const { body, match, origin } = rule;
      if (!body) this.dialect.act(program, rule);
      else
        program.within(match, origin, () => this.walk(program, [{ ...rule, match: ALWAYS, body: undefined }, ...body]));
    }
  }

  private sectionsOf(
    opens: boolean,
    answer: (has: (state: State) => boolean) => Condition,
  ): Record<Direction, Section[]> {
    const { scene, dialect } = this;
    const { reasoner, seen, rules, at } = scene;
    const among = (path: Condition): Node => reasoner.and(seen, all([path, opens ? this.opens : not(this.opens)]));
    const list = (direction: Direction, path: Condition): Step[] => {
      const stateless = rewriteSteps(stepsOf(rules, direction), (test) =>
        isValue(test, 'state') ? answer((state) => hasState(test, state)) : test,
      );
      return reasoner.restrict([...stateless, plumbing(at, 'default', 'drop')], among(path));
    };
    const keeping = (steps: readonly Step[]): readonly Decision[] =>
      mapSteps(steps, (step): Decision =>
        opens && step.action.kind === 'accept' ? { ...step, keepsState: true } : step,
      );

    // The placement has the policy of forwarded packets in one list, and the other passes them.
    const [arriving, leaving] = [list('in', FORWARD), list('out', FORWARD)];
    const passes = ([only, more]: readonly Step[]): boolean => !more && only?.origin.id === 'glacis:forwarded';
    const through = passes(arriving) ? leaving : passes(leaving) ? arriving : onAccept(arriving, leaving.slice(0, -1));
    const { entry, exit } = dialect.cross(reasoner.restrict(inline(through), among(FORWARD)), opens, among(FORWARD));
    for (const { overrules = NEVER, origin } of entry) {
      if (overrules === NEVER || !reasoner.meets(among(FORWARD), overrules)) continue;
      const message =
        'must choose how to refuse a packet as it arrives, and does it this way even where an earlier rule about the outbound interface has another';
      warnAbout(scene, origin, `${scene.platform.name} ${message}`);
    }

    // What the firewall sends to itself must meet the rules again as it arrives, which state would spare it.
    const looping = interfaceIs('out', loopbacksOf(scene));
    return {
      in: [
        { title: 'for the firewall', when: dialect.isInput, rules: keeping(list('in', pathIs('input'))) },
        { title: 'to be forwarded', when: ALWAYS, rules: entry },
      ],
      out: [
        { title: 'to itself', when: looping, rules: list('out', all([SENT, looping])) },
        ...(exit.length === 0 ? [] : [{ title: 'forwarded', when: not(dialect.isOutput), rules: exit }]),
        { title: 'from the firewall', when: ALWAYS, rules: keeping(list('out', all([SENT, not(looping)]))) },
      ],
    };
  }
}
