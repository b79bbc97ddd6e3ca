import { EMPTY, type Node } from '../../analysis/sets/nodes.js';
import { all, any, not } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import type { Translation } from '../../resolve/resolved.js';
import type { Job } from '../../targets/target.js';
import { deferSourceTranslation } from '../nat-order.js';
import { unsupported, type Processor } from '../processor.js';
import { leavingApart, takeApart } from './apart.js';
import { byClass } from './classes.js';
import { Notes } from './notes.js';
import { hasNote, leaveNote, type Platform, type Point } from './platform.js';
import { listsOf } from './points.js';
import { withoutLinuxHabits } from './prepare.js';
import { assignedMarks, Walk } from './program.js';
import { isAbout, isForeignMark } from './questions.js';
import { checkReach } from './reach.js';
import { withinLimits } from './reasoner.js';
import { afterTranslation, untranslated } from './redirection.js';
import { sceneOf, type Program, type Scene } from './scene.js';
import { firstTest, group, inline, joined, plumbing, sameSteps, withoutMarks, type Step } from './steps.js';

/**
 * Turns the stages into the four lists of {@link Point}. `in` and `out` end with a rule that takes every packet. No rule
 * returns, and none asks what its list cannot know, but for the packet's path and state: see `headers.ts`.
 */
export function placeAtInterfaces(job: Job, platform: Platform): Processor {
  const setting = { ...job, platform };
  return {
    name: 'place at interfaces',
    run: (resolved) =>
      withinLimits(job.firewall.firewall.at, () => {
        const rules = withoutLinuxHabits(setting, deferSourceTranslation.run(resolved));
        return listsOf(rules.family, new Placement(sceneOf(setting, rules)).lists());
      }),
  };
}

/** Some packets of one rule of destination NAT, and what happens to them next. */
interface Arrival {
  readonly program: Program;
  /** As they are once translated, and perhaps more. */
  readonly packets: Node;
}

const isDestination = (test: Test): boolean => isAbout('destination', test);

class Placement {
  private readonly early: readonly Step[];
  private readonly dnat: readonly Step[];
  private readonly usual: Program;
  private readonly notes: Notes;

  constructor(private readonly scene: Scene) {
    const { reasoner, arrived, opening } = scene;
    const walk = this.walk();
    this.early = [...walk.stage('raw'), ...walk.stage('mark-in'), ...this.markingBefore()];
    const written = walk.stage('dnat');
    checkReach(scene, written);
    this.dnat = inline(written);
    this.notes = new Notes(scene);
    this.usual = this.program();
    this.dnat = reasoner.restrict(this.dnat, reasoner.and(arrived, opening), false);
  }

  private walk(): Walk {
    const { rules, reasoner, seen } = this.scene;
    return new Walk(rules, reasoner, seen, assignedMarks(rules));
  }

  /** Rules that only mark leave no step, but what they ask before NAT counts all the same. */
  private markingBefore(): Step[] {
    const { lists } = this.scene.rules;
    return [...lists].flatMap(([name, rules]) => (/^(raw|mark-in)(\/|$)/.test(name) ? rules : []));
  }

  /** For packets that no rule translates or, with `packets`, for some that `translating` does. */
  private program(translating?: Step, packets?: Node): Program {
    const { reasoner, at, opening } = this.scene;
    const walk = this.walk();
    const see = (test: Test): Condition =>
      packets === undefined || !isDestination(test) ? test : reasoner.minus(packets, test) === EMPTY ? ALWAYS : NEVER;
    const early = [...walk.stage('raw', see), ...walk.stage('mark-in', see)];
    const earlier: Condition[] = [];
    if (translating) walk.given(translating.effects);
    // A packet that is not translated has matched no rule that translates before the one that it did match.
    for (const { match, action, effects } of translating ? [] : this.dnat) {
      if (action.kind === 'translate') continue;
      if (effects.some(({ kind }) => kind === 'mark')) walk.given(effects, all([opening, match, not(any(earlier))]));
      if (action.kind === 'accept') earlier.push(match);
    }
    const policy = [...walk.stage('mark-through'), ...walk.stage('policy')];
    const filter = [...early, ...policy, plumbing(at, 'default', 'drop')];
    return { filter, leaving: walk.stage('mark-out'), snat: walk.stage('snat') };
  }

  lists(): Record<Point, readonly Step[]> {
    const { platform, arrived } = this.scene;
    const { dnat, first } = this.translatedFirst();
    if (platform.outbound === 'noted') {
      const usual = this.notes.arriving(this.usual, arrived);
      return { dnat, in: [...first, ...usual], ...this.notes.leaving(this.usual) };
    }
    const halves = takeApart(this.scene, this.usual);
    return { dnat, in: [...first, ...halves.in], ...leavingApart(this.scene, this.usual, halves) };
  }

  /** The list `dnat`, and the rules of `in` for those of its packets that the usual ones would misjudge. */
  private translatedFirst(): { dnat: Step[]; first: Step[] } {
    const { reasoner, platform, arrived, opening } = this.scene;
    const first: Step[] = [];
    const exempt: Condition[] = [];
    // Translation may take packets that open no connection as well, and the rules that follow must still stop those.
    let left = platform.destination === 'translated' ? arrived : reasoner.and(arrived, opening);
    const hasMarks = this.dnat.some(({ effects }) => effects.some(({ kind }) => kind === 'mark'));

    const dnat = this.dnat.flatMap((rule): readonly Step[] => {
      const { action } = rule;
      const plain = withoutMarks(rule);
      if (action.kind === 'continue' || action.kind === 'custom') return [plain];
      const among = reasoner.and(left, rule.match);
      left = reasoner.minus(left, rule.match);
      if (action.kind === 'accept') exempt.push(rule.match);
      if (action.kind !== 'translate' || !action.destination || among === EMPTY) return [plain];
      const { destination } = action;
      const image = afterTranslation(this.scene, among, destination);
      const asksEarly = [among, image].some((packets) =>
        this.early.some(
          ({ match }) => reasoner.meets(packets, match) && firstTest([{ ...plain, match }], isDestination),
        ),
      );
      const isTagged = firstTest(Object.values(this.usual).flat(), isForeignMark) !== undefined;
      if (platform.destination === 'translated' && !asksEarly && !hasMarks && !isTagged) return [plain];

      const filtered: Step[] = [];
      const classes = byClass(reasoner, rule, among, (some) => {
        const relevant = this.early
          .filter(({ match }) => reasoner.meets(some, match))
          .map((step) => ({ ...step, body: undefined }));
        const isOpen = (test: Test): boolean => reasoner.simplify(test, some) === test;
        const open = firstTest(relevant, (test) => isDestination(test) && isOpen(test));
        if (open) return open;
        const arrival = { program: this.program(rule, some), packets: afterTranslation(this.scene, some, destination) };
        const tag = firstTest(this.narrowed(arrival).flat(), isForeignMark);
        if (tag && platform.outbound === 'noted') return tag;
        if (platform.destination === 'original') return this.beforeTranslation(plain, destination, arrival, some);
        if (!isTagged && sameSteps(this.narrowed(arrival), this.narrowed({ ...arrival, program: this.usual })))
          return [{ ...plain, match: ALWAYS }];
        if (platform.outbound !== 'noted') throw this.forgotten(rule);
        const note = this.notes.fresh();
        filtered.push(group(rule, hasNote(note), this.notes.arriving(arrival.program, arrival.packets)));
        return [{ ...plain, match: ALWAYS, effects: [...plain.effects, leaveNote(note)] }];
      });
      first.push(...filtered);
      if (platform.destination === 'translated') return joined(rule, rule.match, classes);
      const match = reasoner.simplify(all([opening, rule.match, not(any(exempt))]), arrived);
      first.push(...joined(rule, match, classes));
      return [plain];
    });
    return { dnat, first };
  }

  private narrowed({ program, packets }: Arrival): Step[][] {
    return [program.filter, program.leaving, program.snat].map((steps) => this.scene.reasoner.restrict(steps, packets));
  }

  private forgotten({ origin }: Step): Error {
    return unsupported(
      origin,
      `${this.scene.platform.name} cannot tell the packets that it translates from those sent straight to the new ` +
        'destination, and a tag or the NAT order before-policy treats them differently',
    );
  }

  /** The policy for packets that are about to be translated, in terms of what they still are. */
  private beforeTranslation(rule: Step, translation: Translation, arrival: Arrival, among: Node): Step[] {
    const { reasoner } = this.scene;
    const [ours, usual] = [arrival.program, this.usual].map((program) => takeApart(this.scene, program));
    const late = (program: Program, out: readonly Step[] = []): Step[][] =>
      this.narrowed({ ...arrival, program: { ...program, filter: out } });
    if (!sameSteps(late(arrival.program, ours?.out), late(this.usual, usual?.out))) throw this.forgotten(rule);
    const filter = reasoner.restrict(ours?.in ?? [], arrival.packets);
    return reasoner.restrict(untranslated(this.scene, filter, rule, translation), among);
  }
}
