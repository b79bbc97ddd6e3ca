import { interfaceIs, not } from '../../conditions/build.js';
import { ALWAYS, NEVER } from '../../conditions/condition.js';
import { stepsOf } from '../../processors/interfaces/points.js';
import { loopbacksOf, type Scene } from '../../processors/interfaces/scene.js';
import { inline, translationOf, untilLast, type Step } from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin, Translation } from '../../resolve/resolved.js';
import { checkEffects } from '../jumps/checks.js';
import { byPath } from '../jumps/conditions.js';
import { Label, type Line, type Program } from '../jumps/program.js';
import { Instances, type Choice } from './instances.js';
import { add, jumpTo, type Verb } from './listing.js';
import { option } from './matches.js';
import { IS_OUTPUT } from './paths.js';

/** The rules that send packets through the instances. */
export class Nat {
  private readonly instances: Instances;
  private readonly dnat: readonly [Step, Choice[]][];
  private readonly snat: readonly [Step, Choice[]][];

  constructor(private readonly scene: Scene) {
    this.instances = new Instances(scene);
    const choices = (point: string, choose: (step: Step, translation: Translation) => Choice[]): [Step, Choice[]][] => {
      const steps = inline(stepsOf(scene.rules, point));
      return untilLast(steps, ({ action }) => action.kind === 'translate').map((step) => {
        const { action, origin, effects } = step;
        checkEffects(scene, step);
        if (action.kind === 'custom') throw unsupported(origin, 'a NAT rule cannot have a custom action on ipfw');
        if (action.kind === 'translate' && scene.rules.family === 6)
          throw unsupported(origin, 'ipfw translates only IPv4; give the rule IPv4 addresses');
        if (effects.some(({ kind }) => kind === 'log')) warnAbout(scene, origin, 'a NAT rule does not log on ipfw');
        const translation = translationOf(step);
        return [
          step,
          translation && (translation.to.kind !== 'same' || translation.ports) ? choose(step, translation) : [],
        ];
      });
    };
    this.dnat = choices('dnat', (step, translation) => this.instances.redirections(step, translation));
    this.snat = choices('snat', (step, translation) => this.instances.aliases(step, translation));
  }

  get translatesSources(): boolean {
    return this.snat.length > 0;
  }

  get redirects(): boolean {
    return this.dnat.length > 0;
  }

  get configuration(): string[] {
    return [...this.instances.byNumber].map(([number, { config }]) => `nat ${number} config ${config}`);
  }

  /** Gives replies their destination back, before state is looked at. */
  returning(origin: Origin): Line<Verb>[] {
    return [...this.instances.byNumber].flatMap(([number, { replies, redirects }]) => {
      const clause = { protocol: 'ip4', destination: replies, ...option('in') };
      return redirects ? [] : { origin, clause, verb: { action: `nat ${number}` }, leaves: false };
    });
  }

  /** A redirected connection gets a second state, which leads its replies to the same instance. */
  writeRedirections(program: Program<Verb>, origin: Origin): void {
    program.within(not(interfaceIs('in', loopbacksOf(this.scene))), origin, () =>
      this.write(program, this.dnat, (instance) => ({
        action: `skipto ${instance}`,
        options: 'record-state :redirected defer-action',
      })),
    );
  }

  writeAliases(program: Program<Verb>): void {
    this.write(program, this.snat);
  }

  get undoing(): string[] {
    const redirecting = [...this.instances.byNumber]
      .filter(([, { redirects }]) => redirects)
      .sort(([one], [other]) => one - other);
    return redirecting.flatMap(([number, { replies }]) => [
      add(number, `nat ${number} ip4 from ${replies} to any`),
      add(number, `${jumpTo('translated').action} ip from any to any`),
    ]);
  }

  private write(program: Program<Verb>, rules: readonly [Step, Choice[]][], then?: (instance: number) => Verb): void {
    const end = new Label();
    for (const [{ origin, action, match: written }, choices] of rules) {
      const match = byPath(written, 'output', then ? NEVER : IS_OUTPUT);
      if (action.kind === 'continue') continue;
      program.within(match, origin, () => {
        for (const { when, instance, share = 1 } of choices) {
          const next = new Label();
          program.within(when, origin, () => {
            if (share < 1) program.add({ origin, clause: {}, verb: next, chance: 1 - share, leaves: false });
            program.visit(ALWAYS, { action: `nat ${instance}` }, origin);
            if (then) program.visit(ALWAYS, then(instance), origin);
            program.leave(ALWAYS, end, origin);
          });
          program.add(next);
        }
        program.leave(ALWAYS, end, origin);
      });
    }
    program.add(end);
  }
}
