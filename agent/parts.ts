import { Enforcer } from './enforcer.js';
import { openChanges } from './host/changes.js';
import { Host } from './host/host.js';
import { Ledger } from './ledger.js';
import type { Log } from './problems.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';
import { CentralBlocks } from './slots/central-blocks.js';
import { ConnectionDropper } from './slots/connections.js';
import { LocalEntries } from './slots/local-entries.js';
import { Slots } from './slots/slots.js';
import { Document } from './state/document.js';
import { openEnrolment, trustOnDisk, type Enrolment } from './state/identity.js';
import { PlanFiles } from './state/plan-files.js';
import { Plans } from './state/plans.js';
import { openState, type State } from './state/state.js';
import { Watchdog } from './watchdog.js';

export interface AgentOptions {
  /** An absolute path. The caller holds its lock. */
  readonly stateDir: string;
  /** Absent: those that `glacis-agent run` last had. */
  readonly settings?: Settings;
  /** The path of the `glacis-agent` script. */
  readonly program: string;
  readonly log: Log;
}

/** The managers that an agent is made of, one for each concern. */
export interface Parts {
  readonly log: Log;
  readonly settings: Settings;
  readonly state: Document<State>;
  readonly enrolment: Document<Enrolment>;
  readonly files: PlanFiles;
  readonly plans: Plans;
  readonly ledger: Ledger;
  readonly localEntries: LocalEntries;
  readonly centralBlocks: CentralBlocks;
  readonly slots: Slots;
  readonly enforcer: Enforcer;
  readonly host: Host;
  readonly connections: ConnectionDropper;
  readonly watchdog: Watchdog;
}

/** Reads the state directory. It changes nothing in the kernel. */
export async function openParts(options: AgentOptions, changed: () => void): Promise<Parts> {
  const { stateDir, log } = options;
  const [state, enrolment, saved, ledger, localEntries, centralBlocks, changes] = await Promise.all([
    openState(stateDir),
    openEnrolment(stateDir),
    Document.open(stateDir, 'settings', DEFAULT_SETTINGS),
    Ledger.open(stateDir),
    LocalEntries.open(stateDir),
    CentralBlocks.open(stateDir),
    openChanges(stateDir),
  ]);
  if (options.settings) await saved.update({ iptablesBackend: undefined, ...options.settings });
  const settings = saved.value;

  const files = new PlanFiles(stateDir);
  const { identity, former } = enrolment.value;
  const plans = await Plans.open(state, files, identity ? [trustOnDisk(identity), ...former] : former);
  const slots = new Slots({ stateDir, settings, state, localEntries, centralBlocks, changed });
  const enforcer = new Enforcer(state, ledger, ({ grant }) => grant?.iptablesBackend ?? settings.iptablesBackend);
  const connections = new ConnectionDropper();
  for (const plan of plans.all) await slots.open(plan);
  const installed = plans.get(state.value.installed?.plan);
  if (installed) {
    // If this fails, the tables are simply loaded again.
    await enforcer.recognize(installed, slots.contents(installed)).catch(() => undefined);
    connections.assume(slots.contents(installed));
  }
  const host = new Host(changes, slots.interfaces, settings);
  const watchdog = new Watchdog(options.program, stateDir);
  return {
    log,
    settings,
    state,
    enrolment,
    files,
    plans,
    ledger,
    localEntries,
    centralBlocks,
    slots,
    enforcer,
    host,
    connections,
    watchdog,
  };
}
