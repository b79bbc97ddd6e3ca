import { NO_ADDRESSES } from '../compiler/address-list/index.js';
import { describeChanges, fingerprintOf } from './drift.js';
import type { Contents, Driver, Observed } from './drivers/driver.js';
import { createDriver, driverNameFor, type DriverName } from './drivers/index.js';
import type { Ledger } from './ledger.js';
import type { Plan } from './plan.js';
import type { Problem } from './problems.js';
import type { IptablesBackend } from './settings.js';
import type { Document } from './state/document.js';
import type { State } from './state/state.js';
import { failureOf } from './system/errors.js';
import { bootId } from './system/time.js';

/** A table beyond this size takes long enough to load that a host with no rules should not wait for it. */
const SLOW_TABLE_BYTES = 1024 * 1024;
const REST_PER_WORK = 10;
const FREE_WORK_MS = 200;

/** Puts one plan's rules in the kernel, through whichever driver it needs, and keeps the ledger in step. */
export class Enforcer {
  private readonly drivers = new Map<DriverName, Driver>();
  /** Drivers whose counters this process has read. */
  private readonly counted = new Set<DriverName>();
  /** Our rules as they were last seen to be right, to say what has changed. */
  private baseline?: Observed['parts'];
  private observedProblems: readonly Problem[] = [];
  private restUntil = 0;
  private untidy = true;
  private tidyFailure?: string;

  constructor(
    private readonly state: Document<State>,
    private readonly ledger: Ledger,
    private readonly backend: (plan: Plan) => IptablesBackend | undefined,
  ) {}

  /** Whether we installed this plan since the host started, whatever has happened to it since. */
  isInstalled(plan: Plan): boolean {
    const { installed } = this.state.value;
    if (installed?.plan !== plan.id || installed.boot !== bootId()) return false;
    return (
      !installed.driver.startsWith('iptables-') ||
      [undefined, installed.driver.slice('iptables-'.length)].includes(this.backend(plan))
    );
  }

  async recognize(plan: Plan, contents: Contents): Promise<void> {
    const hasTables = plan.artifact.slots.some(({ kind }) => kind === 'table');
    if (hasTables && this.isInstalled(plan)) await this.driver(this.current).recognize(plan.artifact, contents);
  }

  /** The serial of the rules that the kernel holds for this plan's target, whoever installed them. */
  async serialInKernel(plan: Plan): Promise<bigint> {
    return (await this.inspect(await driverNameFor(plan.artifact.target, this.backend(plan)), undefined)).serial;
  }

  async install(plan: Plan, contents: Contents): Promise<void> {
    const name = await driverNameFor(plan.artifact.target, this.backend(plan));
    const driver = this.driver(name);
    if (!this.counted.has(name)) await this.inspect(name, undefined);
    this.ledger.register(plan.artifact);
    await this.ledger.save();
    const { drivers } = this.state.value;
    if (!drivers.includes(name)) await this.state.update({ drivers: [...drivers, name] });

    this.untidy = true;
    await driver.install(plan, contents);
    const observed = await this.inspect(name, plan);
    const installed = { plan: plan.id, driver: name, fingerprint: fingerprintOf(observed), boot: bootId() };
    await this.state.update({ installed });
    this.baseline = observed.parts;
    await this.tidy(name, observed);
  }

  /** As `install`, for a host that may have no rules at all: large tables follow once the rules are back. */
  async reinstall(plan: Plan, contents: Contents): Promise<void> {
    if ((await this.inspect(this.current, plan)).parts.size > 0) return this.install(plan, contents);
    const quick = [...contents].map(
      ([name, list]) =>
        [name, list[4].byteLength + list[6].byteLength > SLOW_TABLE_BYTES ? NO_ADDRESSES : list] as const,
    );
    await this.install(plan, new Map(quick));
    await this.fill(plan, contents);
  }

  fill(plan: Plan, contents: Contents): Promise<void> {
    return this.driver(this.current).fill(plan, contents);
  }

  /** How the installed plan's rules differ from what we installed. It changes nothing in the kernel. */
  async differences(plan: Plan): Promise<string[]> {
    const observed = await this.inspect(this.current, plan);
    await this.ledger.save();
    return this.compare(observed);
  }

  /** As `differences`, but if there are none it also clears away what is left of earlier rules. */
  async changesToRules(plan: Plan): Promise<string[]> {
    const observed = await this.inspect(this.current, plan);
    const changes = this.compare(observed);
    if (changes.length === 0 && this.untidy) await this.tidy(this.current, observed);
    return changes;
  }

  /** False for a while after reading a very large ruleset, so that polling takes about a tenth of a core at most. */
  get isRested(): boolean {
    return performance.now() >= this.restUntil;
  }

  glance(): Promise<boolean> {
    return this.driver(this.current).glance();
  }

  changesToSlots(): Promise<string[]> {
    return this.driver(this.current).audit();
  }

  /** Removes our rules from every packet filter, or from all but one. */
  async removeAll(kept?: DriverName): Promise<void> {
    const usable: DriverName[] = [];
    const names = this.state.value.drivers.filter((name) => name !== kept);
    for (const name of names) {
      // A packet filter whose tools cannot even list it has never been given rules of ours.
      const failure = await failureOf(() => this.inspect(name, undefined));
      if (failure && this.state.value.installed?.driver === name) throw new Error(failure);
      if (!failure) usable.push(name);
    }
    await this.ledger.save();
    for (const [index, name] of usable.entries()) {
      const remaining = [...usable.slice(index + 1), ...(kept ? [kept] : [])];
      await this.driver(name).remove(remaining.map((other) => this.driver(other)));
      this.drivers.delete(name);
    }
    if (names.length > 0) await this.state.update({ drivers: kept ? [kept] : [] });
    if (kept) return;
    this.observedProblems = [];
    await this.state.update({ installed: undefined });
  }

  problems(): Problem[] {
    const detail = this.tidyFailure && `cannot delete our old rules: ${this.tidyFailure}`;
    return [
      ...this.observedProblems,
      ...(detail ? [{ kind: 'enforce-failed', subject: 'old rules', detail } as const] : []),
    ];
  }

  private compare(observed: Observed): string[] {
    if (observed.faults.length > 0) return [...observed.faults];
    if (fingerprintOf(observed) !== this.state.value.installed?.fingerprint)
      return describeChanges(this.baseline, observed.parts);
    this.baseline = observed.parts;
    return [];
  }

  private get current(): DriverName {
    return this.state.value.installed!.driver;
  }

  private driver(name: DriverName): Driver {
    if (!this.drivers.has(name)) this.drivers.set(name, createDriver(name));
    return this.drivers.get(name)!;
  }

  private async inspect(name: DriverName, plan: Plan | undefined): Promise<Observed> {
    const started = performance.now();
    let observed = await this.driver(name).inspect(plan?.artifact);
    this.restUntil = performance.now() + (performance.now() - started - FREE_WORK_MS) * REST_PER_WORK;
    // While any program replaces a legacy iptables table, all its counters read zero for a moment.
    if (this.ledger.seesReset(name, observed.readings)) observed = await this.driver(name).inspect(plan?.artifact);
    if (plan) {
      this.ledger.register(plan.artifact);
      this.observedProblems = observed.problems;
    }
    this.ledger.record(name, observed.readings);
    this.counted.add(name);
    return observed;
  }

  /** The new rules are in force, so a failure here is only a problem, and is tried again at each check. */
  private async tidy(name: DriverName, observed: Observed): Promise<void> {
    this.tidyFailure = await failureOf(async () => {
      await this.removeAll(name);
      if (!(await this.ledger.save())) return;
      await observed.sweep();
      const remaining = observed.readings.filter(({ retired }) => !retired);
      this.ledger.record(name, remaining);
      this.untidy = false;
    });
  }
}
