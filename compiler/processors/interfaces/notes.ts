/**
 * Where a rule can leave a note on a packet, `in` decides all that it can, and its note names the rules that are left for
 * `snat` and `out`, with whatever they can no longer ask worked in.
 */
import { EMPTY, type Node } from '../../analysis/sets/nodes.js';
import { all, pathIs } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import type { Rule } from '../../resolve/resolved.js';
import { derived, structuralKey } from '../processor.js';
import { byClass } from './classes.js';
import { noteOwnSources } from './own-sources.js';
import { hasNote, leaveNote } from './platform.js';
import { isAbout, isForeignMark, isOnSide } from './questions.js';
import { FORWARD, onAccept, outboundBounds, type Program, type Scene } from './scene.js';
import {
  asks,
  firstTest,
  group,
  inline,
  joined,
  plumbing,
  rewriteSteps,
  sameSteps,
  testsOf,
  withEffects,
  type Step,
} from './steps.js';

interface Sequel {
  readonly note: number;
  readonly filter: readonly Step[];
  readonly snat: readonly Step[];
}

const ACCEPT = { kind: 'accept' } as const;
const isHidden = (test: Test): boolean => isOnSide('in', test) || isForeignMark(test);

export class Notes {
  private readonly sequels = new Map<string, Sequel>();
  private count = 0;

  constructor(private readonly scene: Scene) {}

  fresh(): number {
    return ++this.count;
  }

  private noteFor(filter: readonly Step[], snat: readonly Step[]): number {
    const key = structuralKey([filter, snat]);
    if (!this.sequels.has(key)) this.sequels.set(key, { note: this.fresh(), filter, snat });
    return (this.sequels.get(key) as Sequel).note;
  }

  /** The list `in`, for packets of one program. */
  arriving(program: Program, packets: Node): Step[] {
    const { reasoner, forwarded, at, platform } = this.scene;
    const { space } = reasoner;
    const snat = reasoner.restrict(program.snat, reasoner.and(forwarded, this.scene.opening), false);
    const passed = reasoner.restrict([...program.leaving, plumbing(at, 'forwarded', 'accept')], forwarded, false);
    const translated =
      platform.source === 'translated'
        ? space.any(inline(snat).map(({ match, action }) => (action.kind === 'translate' ? reasoner.of(match) : EMPTY)))
        : EMPTY;
    const isPlain = !asks(snat, isHidden) && !asks(passed, (test) => isHidden(test) || isAbout('source', test));
    let plainNote: number | undefined;

    /** Passes packets on to `out`. `rest` is what remains of the policy, unless it has accepted them. */
    const handOver = (rule: Rule, among: Node, rest?: readonly Step[]): Step[] => {
      const pass = (note: number): Step[] => [withEffects({ ...rule, match: ALWAYS }, [leaveNote(note)])];
      if (!space.meets(among, forwarded)) return [{ ...rule, match: ALWAYS }];
      if (!rest && isPlain) return pass((plainNote ??= this.noteFor(passed, snat)));
      return byClass(reasoner, rule, among, (some) => {
        const here = space.and(some, forwarded);
        if (here === EMPTY) return [{ ...rule, match: ALWAYS }];
        const filter = reasoner.restrict(rest ?? passed, here);
        // A new source can make a rule match as well as keep it from matching.
        const isLost = (test: Test, { match }: Step): boolean =>
          isAbout('source', test) &&
          space.meets(reasoner.forget(reasoner.of(match), 'source', true), space.and(here, translated));
        const open =
          firstTest(filter, (test, step) => isHidden(test) || isLost(test, step)) ??
          firstTest(reasoner.restrict(snat, here, false), isHidden);
        if (open) return open;
        const answer = (test: Test): Condition => (reasoner.meets(reasoner.minus(here, test), ALWAYS) ? NEVER : ALWAYS);
        const ownSnat = rest ? reasoner.restrict(snat, here, false) : snat;
        return pass(
          this.noteFor(
            filter,
            rewriteSteps(ownSnat, (test) => (isHidden(test) ? answer(test) : test)),
          ),
        );
      });
    };

    const place = (steps: readonly Step[], among: Node, after: () => readonly Step[]): Step[] =>
      steps.flatMap((step, index): readonly Step[] => {
        const later = (): Step[] => [...steps.slice(index + 1), ...after()];
        const decide = (match: Condition): readonly Step[] => {
          if (match === NEVER) return [];
          if (step.body) return [{ ...step, match, body: place(step.body, reasoner.and(among, match), later) }];
          if (step.action.kind !== 'accept') return [{ ...step, match }];
          return joined(step, match, handOver(step, reasoner.and(among, match)));
        };
        if (testsOf(step.match, (test) => isOnSide('out', test)).length === 0) return decide(step.match);

        const { surely, perhaps } = outboundBounds(this.scene, step.match, among);
        const decided = step.body || step.action.kind === 'continue' || step.limits.length > 0 ? NEVER : surely;
        const waiting = reasoner.minus(reasoner.and(space.and(among, forwarded), perhaps), decided);
        const delivered = decided === NEVER ? all([pathIs('input'), surely]) : NEVER;
        const early = decide(decided === NEVER ? reasoner.simplify(delivered, among) : decided);
        if (waiting === EMPTY) return early;
        const rest = onAccept(reasoner.restrict([step, ...later()], waiting), program.leaving);
        const waits = reasoner.simplify(all([FORWARD, perhaps]), among);
        return [...early, ...joined(step, waits, handOver(derived(step, ALWAYS, ACCEPT), waiting, rest))];
      });
    return place(reasoner.restrict(program.filter, packets, false), packets, () => []);
  }

  /** The lists `snat` and `out`, once all packets that arrive have been placed. */
  leaving(program: Program): { snat: Step[]; out: Step[] } {
    const { reasoner, sent, at, opening, platform } = this.scene;
    const forwarded = [...this.sequels.values()];
    const filter = reasoner.restrict(onAccept(program.filter, program.leaving), sent, false);
    const plain = reasoner.restrict(program.snat, reasoner.and(sent, opening), false);

    const own =
      platform.source === 'original'
        ? plain
        : noteOwnSources(this.scene, plain, filter, (rest) => this.noteFor(rest, []));

    const untranslated = plumbing(at, 'no-nat', 'accept');
    // One note can share the rules of the firewall's own packets, and still be told from them.
    const sharing = forwarded.find(({ snat }) => sameSteps(snat, own));
    const apart = forwarded.filter((sequel) => sequel !== sharing);
    return {
      snat: [...apart.map(({ note, snat }) => group(untranslated, hasNote(note), [...snat, untranslated])), ...own],
      out: [
        ...[...this.sequels.values()].flatMap(({ note, filter: rest }) => joined(rest[0] as Step, hasNote(note), rest)),
        ...filter,
      ],
    };
  }
}
