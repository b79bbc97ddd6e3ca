import { EventEmitter } from 'node:events';
import { openParts, type AgentOptions, type Parts } from './parts.js';
import type { Plan } from './plan.js';
import { Alerts } from './problems.js';
import { Reconciler, type Depth } from './reconciler.js';
import type { Report } from './report.js';
import type { Urgency } from './slots/source.js';
import { messageOf } from './system/errors.js';
import { Queue } from './system/queue.js';
import { deadlineIn, msUntil } from './system/time.js';

/** Long enough to load the largest tables. A plan's real deadline is set once it is in the kernel. */
const INSTALL_ALLOWANCE_MS = 30_000;

export interface Terms {
  /** Writes the plan's file. */
  readonly save: () => Promise<void>;
  /** Roll it back unless it is confirmed within this time. */
  readonly confirmWithinMs?: number;
  readonly requireTables: boolean;
}

/** Brings one host to the state that its plan describes. The daemon keeps one; every other command opens one briefly. */
export class Agent {
  /** `report` follows each change to the host or to what we know of it. */
  readonly events = new EventEmitter();
  /** Whether to follow the slots' sources as they change. */
  following = false;
  report!: Report;
  private readonly reconciler: Reconciler;
  private readonly alerts: Alerts;
  private readonly kernel = new Queue();
  private readonly arrivals = new Queue();
  private incoming?: Plan;

  private constructor(readonly parts: Parts) {
    this.reconciler = new Reconciler(parts);
    this.alerts = new Alerts(parts.log);
  }

  static async open(options: AgentOptions): Promise<Agent> {
    const agent: Agent = new Agent(await openParts(options, () => void (agent.following && agent.reconcile('slots'))));
    return agent;
  }

  /** The plan that we have put in the kernel. */
  get running(): Plan | undefined {
    const plan = this.parts.plans.get(this.parts.state.value.installed?.plan);
    return plan && this.parts.enforcer.isInstalled(plan) ? plan : undefined;
  }

  /** Runs `work` while nothing else changes the kernel or the state, and then reports. */
  exclusively<T>(work: (reconciler: Reconciler) => T | Promise<T>): Promise<T> {
    return this.kernel.run(async () => {
      try {
        return await work(this.reconciler);
      } finally {
        await this.publish();
      }
    });
  }

  reconcile(depth: Depth): Promise<void> {
    return this.kernel.coalesce(depth, async () => {
      await this.reconciler.step(depth);
      await this.publish();
    });
  }

  /** Throws if the last step left the host short of its plan. */
  assertConverged(): void {
    if (this.reconciler.failure) throw new Error(this.reconciler.failure);
  }

  /** Reads the sources that need no network. */
  async readLocalSources(): Promise<void> {
    for (const plan of this.parts.plans.all) await this.parts.slots.refresh(plan, ({ origin }) => origin.isLocal);
  }

  async reload(urgency: Urgency): Promise<void> {
    const plan = this.parts.plans.desired;
    if (plan) await this.parts.slots.refresh(plan, () => true, urgency);
    await this.reconcile('check');
  }

  /** Runs `work`, which may call `adopt`, once the plans that arrived earlier are dealt with. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.arrivals.run(work);
  }

  /** Makes this the plan to run. If that fails it throws, and the one before stays in force. */
  async adopt(plan: Plan, { save, confirmWithinMs, requireTables }: Terms): Promise<void> {
    const { slots, plans, watchdog } = this.parts;
    slots.checkKinds(plan);
    this.incoming = plan;
    try {
      // Downloads happen outside the kernel's queue, where they would hold up a rollback.
      await slots.open(plan);
      await slots.refresh(plan, ({ origin, snapshot }) => origin.isLocal || !snapshot || plan.grant !== undefined);
      const missing = requireTables && slots.problems(plan).find(({ kind }) => kind === 'table-never-loaded');
      if (missing)
        throw new Error(
          `the table "${missing.subject}" cannot be loaded: ${missing.detail.replace(/; it is empty.*/, '')}`,
        );

      await this.exclusively(async (reconciler) => {
        const wasInstalled = this.parts.enforcer.isInstalled(plan);
        await save();
        if (confirmWithinMs) watchdog.arm();
        const allowance = plan.artifact.slots.some(({ kind }) => kind === 'table')
          ? Math.min(INSTALL_ALLOWANCE_MS, confirmWithinMs ?? 0)
          : 0;
        await plans.propose(
          plan,
          confirmWithinMs ? deadlineIn(confirmWithinMs + allowance) : undefined,
          slots.admissions(plan),
        );
        const failure = await reconciler.installPending();
        if (!failure && confirmWithinMs) await plans.begin(deadlineIn(confirmWithinMs));
        if (failure || wasInstalled) await reconciler.step(failure ? 'restore' : 'check');
        else reconciler.failure = undefined;
        if (failure) throw new Error(failure);
      });
    } finally {
      this.incoming = undefined;
    }
  }

  /** Makes the pending plan the good one. Returns false if there is none, or it is not the one meant. */
  confirm(meant: (plan: Plan) => boolean = () => true): Promise<boolean> {
    return this.exclusively(async (reconciler) => {
      const { plans, state, log } = this.parts;
      const deadline = state.value.pending?.deadline;
      if (deadline && msUntil(deadline) === 0) await reconciler.step('restore');
      const plan = plans.pending;
      if (!plan || plan !== this.running || !meant(plan)) return false;
      await plans.promote();
      log.info({ serial: String(plan.serial) }, 'policy confirmed');
      return true;
    });
  }

  /** Drops the local entries and central blocks whose time is up. The kernel follows at the next step. */
  async expire(): Promise<void> {
    await this.parts.localEntries.expire();
    await this.parts.centralBlocks.expire();
  }

  /** Reads the kernel's counters into the ledger, and saves it. Returns the drift that it saw on the way. */
  count(): Promise<string[]> {
    return this.exclusively(async () => {
      try {
        return this.running ? await this.parts.enforcer.differences(this.running) : [];
      } catch (error) {
        this.parts.log.error({}, `cannot read the counters: ${messageOf(error)}`);
        return [];
      }
    });
  }

  /** Leaves the rules in place. */
  async close(): Promise<void> {
    this.following = false;
    await this.kernel.run(() => this.parts.ledger.save());
    this.parts.slots.close();
  }

  private async publish(): Promise<void> {
    const {
      state,
      enrolment,
      plans,
      slots,
      host,
      enforcer,
      ledger,
      localEntries,
      centralBlocks,
      connections,
      watchdog,
    } = this.parts;
    const { pending, refusal, drift } = state.value;
    // A daemon keeps it for the next plan. If we die with nothing to confirm, it does nothing.
    if (!pending?.deadline && !this.following) watchdog.disarm();
    await slots.keep(this.following ? plans.desired : undefined, [...plans.all, this.incoming ?? []].flat());

    const plan = this.running;
    const deadline = pending?.plan === plan?.id ? pending?.deadline : undefined;
    const policy = plan && {
      firewall: plan.firewall,
      target: plan.artifact.target,
      serial: String(plan.serial),
      revision: String(plan.revision),
      confirmed: !deadline,
      rollbackInMs: deadline && msUntil(deadline),
    };
    const lostIdentity = enrolment.origin === 'lost' && !enrolment.value.identity;
    const alerts = this.alerts.update([
      ...(lostIdentity
        ? [{ kind: 'state-corrupt', subject: 'identity.json', detail: 'it is damaged: enrol this host again' } as const]
        : []),
      ...[this.reconciler, state, plans, enforcer, ledger, localEntries, centralBlocks, connections].flatMap((part) =>
        part.problems(),
      ),
      ...host.problems(plan),
      ...(plan ? slots.problems(plan) : []),
    ]);
    const blocksSerial = this.reconciler.failure ? '0' : centralBlocks.serial;
    this.report = { blocksSerial, policy, refusal, slots: plan ? slots.report(plan) : [], alerts, drift };
    this.events.emit('report');
  }
}
