import type { SignedBundle } from '../../proto/messages.js';
import { verifyBundle } from '../../proto/signing.js';
import type { Agent } from '../agent.js';
import type { Plan } from '../plan.js';
import type { Trust } from '../state/identity.js';
import { bundlePlan } from '../state/plan-files.js';
import { refusalOf } from '../state/plans.js';
import { UnwritableError } from '../state/record.js';
import type { Refusal } from '../state/state.js';
import { messageOf } from '../system/errors.js';
import { Alarm } from '../system/time.js';

/** Decides what becomes of each bundle that the controller sends. */
export class Inbox {
  private readonly retry = new Alarm();

  constructor(
    private readonly agent: Agent,
    private readonly trust: () => Trust,
  ) {}

  receive(signed: SignedBundle): Promise<void> {
    const { state, log } = this.agent.parts;
    return this.agent.inTurn(async () => {
      this.retry.clear();
      const refusal = await this.consider(signed);
      if (!refusal) return;
      log.error({ reason: refusal.reason, serial: refusal.serial }, `bundle refused: ${refusal.detail}`);
      await this.agent.exclusively(() => state.update({ refusal }));
    });
  }

  close(): void {
    this.retry.clear();
  }

  private async consider(signed: SignedBundle): Promise<Refusal | undefined> {
    const { state, plans, files, settings } = this.agent.parts;
    const verdict = verifyBundle(signed, { ...this.trust(), minimumSerial: BigInt(state.value.newest?.serial ?? 0) });
    if (!verdict.ok) {
      return refusalOf(
        { id: verdict.payloadSha256.toString('hex'), serial: verdict.serial },
        verdict.reason,
        verdict.detail,
      );
    }
    const plan = bundlePlan(verdict.bundle, verdict.payloadSha256);
    if (plan.id === plans.desired?.id) return undefined;
    try {
      const replay = await this.replayOf(plan);
      if (replay) return replay;
      await this.agent.adopt(plan, {
        save: () => files.saveBundle(plan.id, signed),
        confirmWithinMs: settings.confirmWithinSeconds * 1000,
        requireTables: settings.requireTables,
      });
      return undefined;
    } catch (error) {
      // A full disk is no fault of the bundle's, and the controller does not send a refused one again.
      if (error instanceof UnwritableError)
        this.retry.set(settings.checkSeconds * 1000, () => void this.receive(signed));
      return refusalOf(plan, 'apply-failed', messageOf(error));
    }
  }

  private async replayOf(plan: Plan): Promise<Refusal | undefined> {
    const { state, enforcer } = this.agent.parts;
    const { newest, refusal } = state.value;
    if (!newest) {
      const running = await this.agent.exclusively(() => enforcer.serialInKernel(plan));
      const detail = `its serial ${plan.serial} is older than the running ${running}`;
      return plan.serial < running ? refusalOf(plan, 'stale-serial', detail) : undefined;
    }
    if (newest.serial !== String(plan.serial) || newest.plan === undefined) return undefined;
    if (newest.plan !== plan.id)
      return refusalOf(plan, 'stale-serial', `another bundle has had its serial ${plan.serial}`);
    if (!newest.rolledBack) return undefined;
    return refusal?.plan === plan.id ? refusal : refusalOf(plan, 'rolled-back', 'it has been rolled back before');
  }
}
