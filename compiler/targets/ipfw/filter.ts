import { interfaceIs, isValue, not, rewrite, valueIn } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import type { Family } from '../../model/ip.js';
import { span } from '../../model/ranges.js';
import type { IcmpRejection } from '../../model/rules.js';
import { hasState } from '../../processors/interfaces/questions.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { plumbing, untilLast, type Step } from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import { endsStage, type Origin, type Rule } from '../../resolve/resolved.js';
import { words } from '../bsd-text.js';
import { checkEffects, customText } from '../jumps/checks.js';
import { answersOf, byPath, forEstablished } from '../jumps/conditions.js';
import { cross, on, type Decision } from '../jumps/crossing.js';
import { Label, type Program } from '../jumps/program.js';
import { Sections, type Direction } from '../jumps/sections.js';
import { withoutCodes } from './approximations.js';
import { jumpTo, type Verb } from './listing.js';
import { Nat } from './nat.js';
import { IS_OUTPUT, isInput } from './paths.js';

const UNREACHABLE: Readonly<Record<IcmpRejection, Record<Family, string>>> = {
  'net-unreachable': { 4: 'net', 6: 'address' },
  'host-unreachable': { 4: 'host', 6: 'address' },
  'protocol-unreachable': { 4: 'protocol', 6: 'port' },
  'port-unreachable': { 4: 'port', 6: 'port' },
  'net-prohibited': { 4: 'net-prohib', 6: 'admin-prohib' },
  'host-prohibited': { 4: 'host-prohib', 6: 'admin-prohib' },
  'admin-prohibited': { 4: 'filter-prohib', 6: 'admin-prohib' },
};

/** ipfw cannot tell whether one of these is about a known connection. */
const ICMP_ERRORS = { 4: valueIn('icmp4Type', [...span(3, 5), ...span(11, 12)]), 6: valueIn('icmp6Type', span(1, 4)) };

/** The rules of one family. */
export class Filter {
  readonly nat: Nat;
  private readonly sections: Sections<Verb>;
  private readonly written: readonly Rule[];
  /** Custom actions that come before every other rule, such as `divert` for natd. They see all packets. */
  private readonly leading: readonly Rule[];
  readonly counts: boolean;

  constructor(readonly scene: Scene) {
    const { firewall, rules, at } = scene;
    const lists = firewall.families[rules.family]?.lists;
    this.written = [...(lists?.values() ?? [])].flat();
    const policy = (lists?.get('policy') ?? []).filter(
      ({ origin, action }) => origin.position >= 0 && !('list' in action && action.list === 'established'),
    );
    this.leading = policy.slice(
      0,
      Math.max(
        0,
        policy.findIndex(({ action }) => action.kind !== 'custom'),
      ),
    );
    this.counts = this.written.some(({ origin }) => origin.action === 'accounting');
    this.nat = new Nat(scene);

    const dynamic = firewall.devices.flatMap(({ name, dynamic }) => (dynamic ? name : []));
    // A broadcast on a network that only the host knows looks forwarded, so little from there may wait for the exit.
    const refusedAtExit = not(interfaceIs('in', dynamic));
    this.sections = new Sections(scene, {
      isInput: isInput(scene),
      isOutput: IS_OUTPUT,
      alsoNew: ICMP_ERRORS[rules.family],
      cross: (steps, keepsState) => {
        const defersAll = keepsState && (this.nat.translatesSources || this.counts);
        const { entry, exit } = cross(steps, { keepsState, defersAll, refusedAtExit });
        return { entry, exit: entry.some(({ defers }) => defers) ? exit : [plumbing(at, 'forwarded', 'accept')] };
      },
      act: (program, decision) => this.act(program, decision),
    });
  }

  /** What sees every packet, before state is looked at. */
  writeEarly(program: Program<Verb>, direction: Direction): void {
    const asNew = (test: Test): Condition => (!isValue(test, 'state') ? test : hasState(test, 'new') ? ALWAYS : NEVER);
    for (const rule of this.leading) {
      checkEffects(this.scene, rule);
      const here = on(rewrite(rule.match, asNew), direction === 'in' ? 'out' : 'in', undefined);
      program.visit(
        withoutCodes(this.at(here, direction), this.scene.rules.family),
        this.customVerb(rule),
        rule.origin,
      );
    }
    if (!this.written.some(({ effects }) => effects.some(({ kind }) => kind === 'classify'))) return;
    for (const stage of ['mark-in', 'mark-through', 'policy', 'mark-out'] as const) {
      if (stage === 'mark-out' && direction === 'in') continue;
      const steps = forEstablished(this.scene, [stage], asNew).filter(({ origin }) => origin.position >= 0);
      this.once(program, direction, steps, true, ({ effects, origin }) => {
        const [name] = effects.flatMap((effect) => (effect.kind === 'classify' ? effect.trafficClass : []));
        if (name === undefined || /^(pipe|queue) [1-9]\d{0,4}$/.test(name)) return name;
        throw unsupported(origin, `"${name}" is not a class of ipfw, such as "pipe 1" or "queue 2"`);
      });
    }
  }

  writePolicy(program: Program<Verb>, direction: Direction): void {
    if (direction === 'in' && this.nat.redirects) {
      const { origin } = plumbing(this.scene.at, 'redirected', 'accept');
      this.nat.writeRedirections(program, origin);
      program.visit(ALWAYS, { action: 'check-state' }, origin);
    }
    this.sections.write(program, direction);
  }

  writeEstablished(program: Program<Verb>, direction: Direction): void {
    if (!this.counts) return;
    this.once(program, direction, forEstablished(this.scene, ['policy']), false, ({ origin, action }) =>
      origin.action === 'accounting' && action.kind === 'continue' ? 'count' : undefined,
    );
  }

  /** Walks rules once for each packet: as it arrives if it is for the firewall, and else as it leaves. */
  private once(
    program: Program<Verb>,
    direction: Direction,
    steps: readonly Step[],
    onlyFirst: boolean,
    actionOf: (step: Step) => string | undefined,
  ): void {
    const needed = untilLast(steps, (step) => actionOf(step) !== undefined);
    const [first] = needed;
    if (!first) return;
    const end = new Label();
    if (direction === 'in') program.leave(not(isInput(this.scene)), end, first.origin);
    for (const step of needed) {
      const { origin } = step;
      const match =
        direction === 'in' ? on(byPath(step.match, 'input', ALWAYS), 'out', undefined) : this.at(step.match, 'out');
      const [action, condition] = [actionOf(step), withoutCodes(match, this.scene.rules.family)];
      if (action) program.visit(condition, { action }, origin);
      if (endsStage(step.action) || (action && onlyFirst)) program.leave(condition, end, origin);
    }
    program.add(end);
  }

  private at(match: Condition, direction: Direction): Condition {
    return direction === 'in' ? byPath(match, 'input', isInput(this.scene)) : byPath(match, 'output', IS_OUTPUT);
  }

  private customVerb({ action, effects, origin }: Rule): Verb {
    const code = action.kind === 'custom' ? customText(action.code, origin) : '';
    const isBare = /^prob \S+$/.test(code);
    if (isBare) warnAbout(this.scene, origin, `"${code}" lacks an action, so the rule only counts`);
    return {
      action: words(code, isBare && 'count', effects.some(({ kind }) => kind === 'log') && 'log'),
    };
  }

  private act(program: Program<Verb>, decision: Decision): void {
    const { scene } = this;
    const { match, origin, action, keepsState, effects } = decision;
    checkEffects(scene, decision, true);
    const logs = effects.some(({ kind }) => kind === 'log');
    const verb = (deed: string): Verb => ({ action: words(deed, logs && 'log') });
    const six = scene.rules.family === 6 ? '6' : '';
    const translates = this.nat.translatesSources || this.nat.redirects;
    switch (action.kind) {
      case 'accept':
        // An ICMP error has no state, and NAT must see it all the same.
        if (!keepsState) return program.leave(match, verb(translates ? jumpTo('translated').action : 'allow'), origin);
        // A rule that keeps state would log each packet of the connection.
        if (logs || translates || this.counts) return program.leave(match, verb(jumpTo('accepted').action), origin);
        return program.leave(match, { action: 'allow', options: 'keep-state' }, origin);
      case 'drop':
        return program.leave(match, verb('deny'), origin);
      case 'reject':
        for (const [answer, packets] of answersOf(scene, match, action)) {
          const deed =
            answer === 'tcp-reset' ? `reset${six}` : `unreach${six} ${UNREACHABLE[answer][scene.rules.family]}`;
          program.leave(packets, verb(deed), origin);
        }
        return;
      case 'custom':
        if (this.leading.some((rule) => rule.origin === origin)) return;
        if (/^\s*divert/.test(action.code)) this.warnOfDivert(origin);
        return program.visit(match, this.customVerb(decision), origin);
      case 'continue':
      case 'branch':
        if (logs || (origin.action === 'accounting' && effects.length > 0)) program.visit(match, verb('count'), origin);
        return;
      default:
        throw unsupported(origin, 'ipfw needs a port to hand a packet to; use the custom action "divert PORT"');
    }
  }

  private warnOfDivert(origin: Origin): void {
    warnAbout(
      this.scene,
      origin,
      'only packets of no known connection are diverted here; for natd, make this the first rule',
    );
  }
}
