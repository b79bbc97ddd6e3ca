// What local commands can ask for. Each runs in the daemon if there is one, and otherwise in the command's own process.
import type { Agent } from '../agent.js';
import { DRIVER_NAMES } from '../drivers/index.js';
import type { LocalPolicy } from '../plan.js';
import type { LinkReport, LocalStatus, Report } from '../report.js';
import { addressesOf, trustOnDisk, type Identity } from '../state/identity.js';
import { localPlan } from '../state/plan-files.js';
import { editTable, testTable } from './table-operations.js';

const FORMER_TRUSTS = 8;

export interface Context {
  readonly agent: Agent;
  /** Present in the daemon. */
  readonly daemon?: { readonly link: LinkReport | undefined; relink(): Promise<void> };
}

export interface ApplyRequest {
  readonly policy: LocalPolicy;
  readonly confirmWithinSeconds?: number;
  readonly requireTables: boolean;
}

async function apply(
  { agent }: Context,
  { policy, confirmWithinSeconds, requireTables }: ApplyRequest,
): Promise<Report> {
  const { enrolment, files, slots, settings } = agent.parts;
  if (enrolment.value.identity) {
    throw new Error(
      'this host gets its policy from a controller: push the policy there, or run `glacis-agent remove --forget` first',
    );
  }
  const plan = localPlan(policy);
  return agent.inTurn(async () => {
    // The plan before must be ready to take over again.
    await agent.readLocalSources();
    await agent.adopt(plan, {
      save: () => files.saveLocal(plan.id, policy),
      confirmWithinMs: confirmWithinSeconds && confirmWithinSeconds * 1000,
      requireTables: requireTables || settings.requireTables,
    });
    // The old rules may have been what kept a download or a name from working.
    const unread = plan.artifact.slots
      .map((slot) => slots.sourceOf(plan, slot))
      .filter(({ origin, failure }) => failure && !origin.isLocal);
    if (unread.length > 0 && !agent.following) {
      await slots.refresh(plan, (source) => unread.includes(source));
      await agent.reconcile('slots');
    }
    agent.assertConverged();
    return agent.report;
  });
}

async function status({ agent, daemon }: Context): Promise<LocalStatus> {
  const { enrolment, enforcer, ledger, plans } = agent.parts;
  await agent.readLocalSources();
  if (daemon) await agent.count();
  const differences = await agent.exclusively(async () => {
    if (agent.running) return daemon ? [] : enforcer.differences(agent.running);
    return plans.desired ? ['the stored policy is not loaded'] : [];
  });
  const totals = new Map(ledger.totals().map((total) => [total.ruleId, total]));
  const counters = (agent.running?.artifact.counters ?? []).map(
    ({ ruleId, ruleSet, position, action, label, accountingName }) => {
      const { packets = 0n, bytes = 0n } = totals.get(ruleId) ?? {};
      return {
        ruleId,
        ruleSet,
        position,
        action,
        label,
        accountingName,
        packets: String(packets),
        bytes: String(bytes),
      };
    },
  );
  const { identity } = enrolment.value;
  const controller =
    daemon?.link ?? (identity && { firewall: identity.firewall, addresses: addressesOf(identity), connected: false });
  return { ...agent.report, running: daemon !== undefined, controller, differences, counters };
}

async function reload({ agent }: Context, { force }: { force: boolean }): Promise<Report> {
  await agent.reload(force ? 'force' : 'reload');
  agent.assertConverged();
  return agent.report;
}

/** For boot, so it uses no network, and gives up an unconfirmed plan. */
async function restore({ agent, daemon }: Context): Promise<Report> {
  await agent.readLocalSources();
  await agent.exclusively(async (reconciler) => {
    await agent.expire();
    if (agent.parts.state.value.pending?.deadline && !daemon)
      await reconciler.rollBack('the host restarted before it was confirmed');
    await reconciler.step('restore');
  });
  agent.assertConverged();
  return agent.report;
}

/** One step, which rolls back a plan whose time is up. */
async function check({ agent }: Context): Promise<void> {
  await agent.readLocalSources();
  await agent.reconcile('check');
  agent.assertConverged();
}

async function confirm({ agent }: Context): Promise<{ confirmed: boolean; report: Report }> {
  await agent.readLocalSources();
  return { confirmed: await agent.confirm(), report: agent.report };
}

async function remove({ agent, daemon }: Context, { forget }: { forget: boolean }): Promise<void> {
  const { enrolment, state, plans } = agent.parts;
  if (daemon && enrolment.value.identity && !forget) {
    throw new Error('the running agent would get its policy from the controller again: stop it first, or add --forget');
  }
  if (forget) await enrolment.commit({ identity: undefined, former: [] });
  await daemon?.relink();
  await agent.inTurn(() =>
    agent.exclusively(async (reconciler) => {
      await state.update({ drivers: DRIVER_NAMES, ...(forget && { management: [], newest: undefined }) });
      await plans.clear();
      await reconciler.step('restore');
      if (forget) agent.parts.ledger.restart();
      if (forget) await agent.parts.centralBlocks.clear();
    }),
  );
  agent.assertConverged();
}

async function enrolled({ agent, daemon }: Context, identity: Identity): Promise<boolean> {
  const { enrolment, state, ledger } = agent.parts;
  await agent.exclusively(async () => {
    const old = enrolment.value.identity;
    const isSameTrust = old?.caPem === identity.caPem && old.firewall === identity.firewall;
    // Whoever signed the bundle on disk must still vouch for it at the next boot.
    const former = [...(old ? [trustOnDisk(old)] : []), ...enrolment.value.former].slice(0, FORMER_TRUSTS);
    await enrolment.commit({ identity, former });
    // Another controller's serials, or another firewall's, have nothing to do with those we have seen.
    if (!old || isSameTrust) return;
    await state.update({ newest: { serial: '0' }, refusal: undefined });
    await agent.parts.centralBlocks.clear();
    ledger.restart();
    await ledger.save();
  });
  await daemon?.relink();
  return daemon !== undefined;
}

const OPERATIONS = { apply, status, reload, restore, check, confirm, remove, enrolled, editTable, testTable };

export type Operation = keyof typeof OPERATIONS;
export type Argument<Name extends Operation> = Parameters<(typeof OPERATIONS)[Name]>[1];
export type Result<Name extends Operation> = Awaited<ReturnType<(typeof OPERATIONS)[Name]>>;

export function perform<Name extends Operation>(
  context: Context,
  name: Name,
  argument: Argument<Name>,
): Promise<Result<Name>> {
  if (!Object.hasOwn(OPERATIONS, name)) throw new Error(`the running agent does not know "${name}": restart it`);
  return (OPERATIONS[name] as (context: Context, argument: unknown) => Promise<Result<Name>>)(context, argument);
}
