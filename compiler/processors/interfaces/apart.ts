/** For platforms on which `in` cannot tell `out` anything. */
import { EMPTY, type Node } from '../../analysis/sets/nodes.js';
import { outcomeOf, withOneOutcomeEach } from '../../analysis/walk/outcomes.js';
import { surroundingsOf } from '../../analysis/walk/surroundings.js';
import { all, any, valueIn } from '../../conditions/build.js';
import { ALWAYS, nameMatches, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import { addressField } from '../../conditions/fields.js';
import { normalize } from '../../model/ranges.js';
import { endsStage } from '../../resolve/resolved.js';
import { derived, unsupported } from '../processor.js';
import { isOnSide } from './questions.js';
import { bounded, FORWARD, onAccept, outboundBounds, SENT, type Program, type Scene } from './scene.js';
import { asks, inline, isFinal, plumbing, rewriteSteps, testsOf, within, type Step } from './steps.js';
import { warnAbout } from './warnings.js';

export interface Halves {
  readonly in: readonly Step[];
  /** For forwarded packets. It ends with a rule that takes them all. */
  readonly out: readonly Step[];
}

const isOutbound = (test: Test): boolean => isOnSide('out', test);
const isInbound = (test: Test): boolean => isOnSide('in', test);

export function takeApart(scene: Scene, program: Program): Halves {
  const { reasoner, arrived, forwarded, platform, at } = scene;
  const filter = reasoner.restrict(program.filter, arrived, false);
  const pass = plumbing(at, 'forwarded', 'accept');
  const passed = reasoner.restrict([...program.leaving, pass], forwarded, false);
  const outbound = asks(filter, isOutbound);
  if (platform.outbound === 'late' && outbound) {
    const delivered = reasoner.restrict(filter, reasoner.minus(arrived, FORWARD), false);
    const out = reasoner.restrict(onAccept(filter, program.leaving), forwarded, false);
    return { in: [{ ...pass, match: FORWARD }, ...delivered], out };
  }
  const inbound = platform.outbound === 'late' ? undefined : asks(passed, isInbound);
  if (inbound) throw unsupported(inbound.origin, `${platform.name} does not know where a leaving packet came in`);
  if (!outbound) return { in: filter, out: passed };
  if (platform.outbound === 'inferred') return { in: byRoutes(scene, filter), out: passed };

  const halves = separately(scene, inline(filter), pass);
  if (decideAlike(scene, inline(filter), halves)) return { ...halves, out: onAccept(halves.out, program.leaving) };
  const problem = `${platform.name} filters at each interface alone, and the policy depends on both of a packet's interfaces at once`;

  warnAbout(
    scene,
    outbound.origin,
    `${problem}; so the outbound one is inferred from the destination, by the ` +
      "interfaces' networks and the policy's routes, which must be complete",
  );
  return { in: byRoutes(scene, filter), out: passed };
}

/** Each half gives the other's rules the benefit of the doubt, and has the effects of its own. */
function separately(scene: Scene, filter: readonly Step[], pass: Step): Halves {
  const { reasoner, arrived, forwarded } = scene;
  const isLate = ({ match }: Step): boolean => testsOf(match, isOutbound).length > 0;
  const early = filter.flatMap((step): Step[] => {
    if (!isLate(step)) return [step];
    const { surely, perhaps } = outboundBounds(scene, step.match, arrived);
    const undecided = step.action.kind === 'accept' ? [derived(step, perhaps, step.action)] : [];
    return [{ ...step, match: surely }, ...undecided];
  });
  const last = filter.findLastIndex(isLate);
  const awaited = filter.slice(0, last + 1).some((step) => isLate(step) && step.action.kind === 'accept');
  const late = filter.slice(0, awaited ? undefined : last + 1).flatMap((step): Step[] => {
    const accepts = step.action.kind === 'accept';
    const match = bounded(step.match, 'in', accepts, ALWAYS);
    if (isLate(step)) return [{ ...step, match }];
    return endsStage(step.action) ? [{ ...step, match, effects: accepts ? [] : step.effects }] : [];
  });
  return { in: reasoner.restrict(early, arrived, false), out: reasoner.restrict([...late, pass], forwarded, false) };
}

function decideAlike({ reasoner, forwarded }: Scene, filter: readonly Step[], halves: Halves): boolean {
  const { space } = reasoner;
  const outcomes = (steps: readonly Step[], among: Node, found = new Map<string, Node>()): Map<string, Node> => {
    for (const rule of steps.filter(isFinal)) {
      const set = reasoner.and(among, rule.match);
      among = space.minus(among, set);
      for (const entry of withOneOutcomeEach(space, { rule, set, match: set, asked: set, ends: true }))
        found.set(outcomeOf(entry), space.or(found.get(outcomeOf(entry)) ?? EMPTY, entry.set));
    }
    return found;
  };
  if (filter.some(({ limits, match }) => limits.length > 0 && reasoner.meets(forwarded, match))) return false;
  const [wanted, got] = [outcomes(filter, forwarded), outcomes(halves.in, forwarded)];
  const admitted = got.get('accept') ?? EMPTY;
  got.delete('accept');
  outcomes(halves.out, admitted, got);
  return [...wanted].every(([outcome, set]) => set === (got.get(outcome) ?? EMPTY));
}

/** The packets that the policy's networks and routes send through one of these interfaces. */
export function routedThrough({ firewall, rules: { family } }: Scene, patterns: readonly string[]): Condition {
  const { ways } = surroundingsOf(firewall, family);
  const named = ways.filter(({ device }) => patterns.some((pattern) => nameMatches(pattern, device)));
  return valueIn(addressField('destination', family), normalize(named.flatMap(({ addresses }) => addresses)));
}

function byRoutes(scene: Scene, filter: readonly Step[]): Step[] {
  return rewriteSteps(filter, (test, { origin }) => {
    if (!isOutbound(test)) return test;
    if (test.kind !== 'interface') throw unsupported(origin, `${scene.platform.name} cannot match a bridge port`);
    return all([FORWARD, routedThrough(scene, test.names)]);
  });
}

/** The lists `snat` and `out`. */
export function leavingApart(scene: Scene, program: Program, { out }: Halves): { snat: Step[]; out: Step[] } {
  const { reasoner, sent, forwarded, opening } = scene;
  const own = reasoner.restrict(onAccept(program.filter, program.leaving), sent, false);
  const leaving = reasoner.and(scene.seen, any([FORWARD, SENT]));
  const first = out[0] as Step;
  const through = out.length === 1 ? [{ ...first, match: FORWARD }] : within(first, FORWARD, out);
  return {
    snat: reasoner.restrict(program.snat, reasoner.and(leaving, opening), false),
    out: [...(forwarded === EMPTY || first.match === NEVER ? [] : through), ...own],
  };
}
