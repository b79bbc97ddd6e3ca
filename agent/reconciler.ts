/**
 * The one step that closes the difference between what the host should be and what it is. Every trigger ends here, one
 * at a time, and the step works only from the state on disk and in the kernel, so it also finishes whatever a killed
 * agent began.
 */
import type { Parts } from './parts.js';
import type { Plan } from './plan.js';
import type { Problem } from './problems.js';
import { failureOf } from './system/errors.js';
import { msUntil } from './system/time.js';

/**
 * `slots` and `host` look only at what an event has changed. `check` looks at everything, and reports what it mends as
 * drift. `poll` is a check that only glances at a ruleset which is too large to read so soon again. `restore` mends in silence, for when we know why the kernel differs.
 */
export type Depth = 'slots' | 'host' | 'poll' | 'check' | 'restore';

const MOST_CHANGES_NAMED = 5;

export class Reconciler {
  /** Why the host is not as it should be. */
  failure?: string;
  private hasChecked = false;

  constructor(private readonly parts: Parts) {}

  async step(depth: Depth): Promise<void> {
    const { state, plans, log } = this.parts;
    const deadline = state.value.pending?.deadline;
    if (deadline && msUntil(deadline) === 0) {
      await this.rollBack(
        plans.pending?.grant ? 'nobody confirmed it in time' : 'the agent could not reach the controller in time',
      );
      depth = 'restore';
    }
    if (plans.pending && (await this.installPending())) depth = 'restore';
    this.failure = await failureOf(() => this.converge(depth));
    if (this.failure) log.error({}, this.failure);
  }

  async rollBack(why: string): Promise<void> {
    this.parts.log.warn({ serial: String(this.parts.plans.pending?.serial) }, `rolling back: ${why}`);
    await this.parts.plans.rollBack(why);
  }

  /** Installs the pending plan if it is not yet, and returns why it had to be withdrawn, if it had. */
  async installPending(): Promise<string | undefined> {
    const { state, plans, enforcer, log } = this.parts;
    const plan = plans.pending!;
    const failure = enforcer.isInstalled(plan) ? undefined : await failureOf(() => this.install(plan, true));
    if (failure) {
      log.error({ serial: String(plan.serial) }, `cannot apply the policy: ${failure}`);
      await plans.withdraw(failure);
    } else if (!state.value.pending?.deadline) await plans.promote();
    return failure;
  }

  problems(): Problem[] {
    return this.failure ? [{ kind: 'enforce-failed', subject: 'rules', detail: this.failure }] : [];
  }

  private async converge(depth: Depth): Promise<void> {
    const { state, plans, enforcer, host, slots, connections } = this.parts;
    const plan = plans.desired;
    if (!plan) {
      // With no plan and no good one on record, whatever we changed on the host is left over from a failure.
      if (state.value.good === undefined && state.value.damage === undefined) await host.converge(undefined);
      if (!state.value.removing) return;
      await host.converge(undefined);
      await enforcer.removeAll();
      return state.update({ removing: false });
    }
    if (!enforcer.isInstalled(plan)) return this.install(plan, false);
    if (depth === 'host') return host.converge(plan);

    const contents = slots.contents(plan);
    const isQuick = depth === 'slots' && this.hasChecked && !this.failure;
    if (!isQuick || (await failureOf(() => enforcer.fill(plan, contents)))) {
      const isFine = depth === 'poll' && !this.failure && !enforcer.isRested && (await enforcer.glance());
      const changes = isFine ? [] : await enforcer.changesToRules(plan);
      if (changes.length > 0) await enforcer.reinstall(plan, contents);
      changes.push(...(await enforcer.changesToSlots()));
      await enforcer.fill(plan, contents);
      if (changes.length > 0 && depth !== 'restore') await this.reportDrift(changes);
      await host.converge(plan);
      this.hasChecked = true;
    }
    await connections.follow(plan.artifact, contents);
  }

  private async install(plan: Plan, strict: boolean): Promise<void> {
    const { enforcer, host, slots, connections, log } = this.parts;
    await host.before(plan, strict);
    // The policy's own addresses and scripts may have changed what the slots hold.
    const { addresses, scripts } = plan.artifact.host;
    if (addresses.length + scripts.length > 0) await slots.refresh(plan, ({ origin }) => origin.isLocal);
    const contents = slots.contents(plan);
    await enforcer.install(plan, contents);
    this.hasChecked = true;
    await host.after(plan);
    await connections.follow(plan.artifact, contents);
    log.info(
      { firewall: plan.firewall, serial: String(plan.serial), revision: String(plan.revision) },
      'policy applied',
    );
  }

  private async reportDrift(changes: readonly string[]): Promise<void> {
    const { state, log } = this.parts;
    const more = changes.length - MOST_CHANGES_NAMED;
    const lastDetail = changes.slice(0, MOST_CHANGES_NAMED).join('; ') + (more > 0 ? `; and ${more} more` : '');
    log.warn({}, `drift repaired: ${lastDetail}`);
    await state.update({ drift: { repairs: state.value.drift.repairs + 1, lastAtMs: Date.now(), lastDetail } });
  }
}
