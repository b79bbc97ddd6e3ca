import type { RefusalReason } from '../../proto/signing.js';
import type { Plan } from '../plan.js';
import type { Problem } from '../problems.js';
import type { Deadline } from '../system/time.js';
import type { Document } from './document.js';
import type { Trust } from './identity.js';
import type { PlanFiles } from './plan-files.js';
import type { Refusal, State } from './state.js';

export function refusalOf(plan: Pick<Plan, 'id' | 'serial'>, reason: RefusalReason, detail: string): Refusal {
  return { reason, detail, serial: String(plan.serial), plan: plan.id, atMs: Date.now() };
}

/** Which plan the host should run: the pending one if there is one, or else the good one. */
export class Plans {
  private readonly loaded = new Map<string | undefined, Plan>();
  /** How things stood before the pending plan, for as long as it might fail to install. */
  private before?: Pick<State, 'pending' | 'newest'>;

  private constructor(
    private readonly state: Document<State>,
    private readonly files: PlanFiles,
  ) {}

  static async open(state: Document<State>, files: PlanFiles, trusts: readonly Trust[]): Promise<Plans> {
    const plans = new Plans(state, files);
    const { good, pending } = state.value;
    const isLost = state.origin === 'lost' || state.origin === 'new';
    for (const id of isLost ? await files.list() : [good, pending?.plan]) {
      const plan = id === undefined ? undefined : await files.load(id, trusts);
      if (plan) plans.loaded.set(id, plan);
    }
    if (state.origin === 'lost' || (isLost && plans.loaded.size > 0)) await plans.rebuild();
    else if (pending && !plans.pending) await state.update({ pending: undefined, removing: good === undefined });
    return plans;
  }

  get(id: string | undefined): Plan | undefined {
    return this.loaded.get(id);
  }

  get pending(): Plan | undefined {
    return this.get(this.state.value.pending?.plan);
  }

  get desired(): Plan | undefined {
    return this.pending ?? this.get(this.state.value.good);
  }

  get all(): Plan[] {
    return [...this.loaded.values()];
  }

  /** Throws, and changes nothing, if it cannot be written down. */
  async propose(plan: Plan, deadline: Deadline | undefined, admitted: State['admitted']): Promise<void> {
    const { pending, newest } = this.state.value;
    await this.state.commit({
      pending: { plan: plan.id, deadline },
      newest: plan.grant ? newest : { serial: String(plan.serial), plan: plan.id },
      admitted: { ...this.state.value.admitted, ...admitted },
      removing: false,
    });
    this.before = { pending, newest };
    this.loaded.set(plan.id, plan);
  }

  /** The pending plan is in the kernel, so its time starts now. */
  async begin(deadline: Deadline): Promise<void> {
    this.before = undefined;
    await this.change({ pending: { plan: this.pending!.id, deadline }, refusal: undefined });
  }

  async promote(): Promise<void> {
    this.before = undefined;
    await this.change({ good: this.pending!.id, pending: undefined, refusal: undefined, damage: undefined });
  }

  /** The pending plan could not be installed. */
  async withdraw(detail: string): Promise<void> {
    const plan = this.pending!;
    const before = this.before?.pending?.plan === plan.id ? undefined : this.before;
    this.before = undefined;
    const { good, installed } = this.state.value;
    const removing = good === undefined && !before?.pending && installed?.plan === plan.id;
    await this.change({ pending: undefined, ...before, removing, refusal: refusalOf(plan, 'apply-failed', detail) });
  }

  async rollBack(detail: string): Promise<void> {
    const plan = this.pending!;
    const { newest, good } = this.state.value;
    await this.change({
      pending: undefined,
      newest: newest?.plan === plan.id ? { ...newest, rolledBack: true } : newest,
      refusal: refusalOf(plan, 'rolled-back', detail),
      removing: !this.get(good),
    });
  }

  async clear(): Promise<void> {
    await this.change({ good: undefined, pending: undefined, refusal: undefined, damage: undefined, removing: true });
  }

  problems(): Problem[] {
    const { good, damage } = this.state.value;
    const unreadable =
      good !== undefined && !this.get(good)
        ? 'the stored policy is damaged, or no longer verifies; the running rules are left as they are'
        : undefined;
    const repaired =
      this.state.origin === 'repaired' ? 'it was damaged, and has been restored from its copy' : undefined;
    return Object.entries({ 'stored policy': unreadable, 'state.json': damage ?? repaired }).flatMap(
      ([subject, detail]) => (detail ? [{ kind: 'state-corrupt', subject, detail }] : []),
    );
  }

  /** Deletes the files of the plans that the state on disk no longer names. */
  async prune(): Promise<void> {
    const { good, pending } = this.state.value;
    for (const id of this.loaded.keys()) if (id !== good && id !== pending?.plan) this.loaded.delete(id);
    if (this.state.isSaved) await this.files.keepOnly([good, pending?.plan]);
  }

  private async change(change: Partial<State>): Promise<void> {
    const { good, pending, admitted } = { ...this.state.value, ...change };
    const kept = Object.entries(admitted).filter(([key]) => [good, pending?.plan].includes(key.split(' ')[0]));
    await this.state.update({ ...change, admitted: Object.fromEntries(kept) });
    await this.prune();
  }

  /** The older of the stored plans was the good one. The signed serials are a floor for the next. */
  private async rebuild(): Promise<void> {
    const [last] = this.all.filter(({ grant }) => !grant).sort((a, b) => Number(b.serial - a.serial));
    await this.state.update({
      good: this.all[0]?.id,
      newest: last && { serial: String(last.serial), plan: last.id },
      damage: `it was lost, and has been rebuilt from ${this.all[0] ? 'the stored policy' : 'nothing'}; a bundle that was rolled back might be accepted again`,
    });
  }
}
