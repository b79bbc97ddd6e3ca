import { Agent } from './agent.js';
import { answerOrLock, ensureStateDir } from './control/client.js';
import { perform, type Operation } from './control/operations.js';
import { serve } from './control/socket.js';
import type { Link } from './link/link.js';
import type { AgentOptions } from './parts.js';
import type { Plan } from './plan.js';
import type { LinkReport } from './report.js';
import { failureOf } from './system/errors.js';
import { Alarm, jittered, msUntil } from './system/time.js';

/** Gives an agent its triggers: timers, events, the control socket and the controller. */
export class Daemon {
  private current?: Link;
  private stopServing?: () => void;
  private stopWatching?: () => void;
  private polled?: Plan;
  private readonly alarms = { check: new Alarm(), counters: new Alarm(), rollback: new Alarm(), expiry: new Alarm() };

  private constructor(readonly agent: Agent) {}

  static async start(options: AgentOptions): Promise<Daemon> {
    const stateDir = ensureStateDir(options.stateDir);
    if (!('release' in (await answerOrLock(stateDir, { operation: 'status', argument: undefined })))) {
      throw new Error(`an agent is already running on ${stateDir}`);
    }
    const agent = await Agent.open({ ...options, stateDir });
    const daemon = new Daemon(agent);
    const { state, watchdog, plans, log } = agent.parts;
    if (state.value.pending?.deadline) watchdog.arm();
    await agent.readLocalSources();
    await agent.expire();
    await plans.prune();
    agent.following = true;
    agent.events.on('report', () => daemon.setTriggers());
    await agent.reconcile('check');

    const failure = await failureOf(async () => {
      daemon.stopServing = await serve(stateDir, ({ operation, argument }) =>
        perform({ agent, daemon }, operation as Operation, argument as never),
      );
    });
    if (failure) log.error({}, `local commands will not work, since the control socket cannot be made: ${failure}`);
    await daemon.relink();
    daemon.startPolls();
    return daemon;
  }

  get link(): LinkReport | undefined {
    return this.current?.report;
  }

  /** Connects with the identity that the host has now, if it has one. gRPC is loaded only then. */
  async relink(): Promise<void> {
    const { identity } = this.agent.parts.enrolment.value;
    const module = identity && (await import('./link/link.js'));
    this.current?.close();
    this.current = module && new module.Link(this.agent, identity);
  }

  /** Leaves the rules in place. */
  async stop(): Promise<void> {
    this.agent.following = false;
    this.stopServing?.();
    this.stopWatching?.();
    this.current?.close();
    await this.agent.count();
    await this.agent.close();
  }

  private startPolls(): void {
    const { checkSeconds, counterSeconds } = this.agent.parts.settings;
    this.polled = this.agent.running;
    this.repeat(this.alarms.check, checkSeconds, () => this.check());
    this.repeat(this.alarms.counters, counterSeconds, () => this.count());
  }

  private async check(): Promise<void> {
    const { state } = this.agent.parts;
    await this.agent.readLocalSources();
    await state.retry();
    await this.agent.expire();
    await this.agent.reconcile('poll');
  }

  private async count(): Promise<void> {
    const { enforcer, ledger } = this.agent.parts;
    const drift = enforcer.isRested ? await this.agent.count() : [];
    await ledger.save();
    this.current?.sendCounters();
    // That reading may have taken the turn of a check.
    if (drift.length > 0) await this.agent.reconcile('check');
  }

  private repeat(alarm: Alarm, seconds: number, work: () => Promise<void>): void {
    const ring = async (): Promise<void> => {
      if (!this.agent.following) return;
      const failure = await failureOf(work);
      if (failure) this.agent.parts.log.error({}, failure);
      this.repeat(alarm, seconds, work);
    };
    alarm.set(jittered(seconds * 1000), () => void ring());
  }

  private setTriggers(): void {
    const { agent, alarms } = this;
    const { state, localEntries, centralBlocks, plans, slots } = agent.parts;
    if (!agent.following) return;
    // Installing a plan has just read the rules and the counters.
    if (agent.running && agent.running !== this.polled) this.startPolls();
    const deadline = state.value.pending?.deadline;
    if (deadline) alarms.rollback.set(msUntil(deadline) + 10, () => void agent.reconcile('slots'));
    else alarms.rollback.clear();
    const expiry = Math.min(localEntries.nextExpiryMs(), centralBlocks.nextExpiryMs());
    alarms.expiry.set(Math.max(0, expiry - Date.now()) + 1, () => {
      void agent.exclusively((reconciler) => agent.expire().then(() => reconciler.step('slots')));
    });

    // Routes and addresses vanish with their interface, and must come back with it.
    const { routes = [], markRoutes = [], addresses = [] } = plans.desired?.artifact.host ?? {};
    if (routes.length + markRoutes.length + addresses.length > 0) {
      this.stopWatching ??= slots.interfaces.watch(() => void agent.reconcile('host'));
    } else {
      this.stopWatching?.();
      this.stopWatching = undefined;
    }
  }
}
