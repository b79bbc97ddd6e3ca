import {
  addressList,
  intersect,
  isEmpty,
  overlapping,
  readEntry,
  sameAddresses,
  type AddressList,
} from '../../compiler/address-list/index.js';
import type { Agent } from '../agent.js';
import type { Plan, Slot } from '../plan.js';
import type { LocalEntry } from '../slots/local-entries.js';

export interface TableRequest {
  /** The table's name in the policy. */
  readonly table: string;
  readonly addresses: readonly string[];
}

export interface TableEdit extends TableRequest {
  /** `remove` takes back a local entry. `hide` also keeps the addresses out whatever the source says. */
  readonly action: 'add' | 'remove' | 'hide';
  readonly expiresInSeconds?: number;
}

export interface Membership {
  readonly address: string;
  readonly listed: 'yes' | 'partly' | 'no';
  readonly inSource: boolean;
  /** It is kept out because management traffic needs it. */
  readonly spared: boolean;
  /** No rule asks the table about this address's family. */
  readonly unasked: boolean;
  readonly localEntries: readonly LocalEntry[];
}

function find(agent: Agent, table: string): { plan: Plan; slots: Slot[] } {
  const plan = agent.parts.plans.desired;
  if (!plan) throw new Error('this host has no policy yet');
  const tables = plan.artifact.slots.filter(({ kind }) => kind === 'table');
  const slots = tables.filter(({ label }) => label === table);
  if (slots.length > 0) return { plan, slots };
  const known = tables.map(({ label }) => `"${label}"`).join(', ') || 'none';
  throw new Error(`the policy has no run-time table "${table}"; it has ${known}`);
}

export async function editTable({ agent }: { agent: Agent }, edit: TableEdit): Promise<Membership[]> {
  const { table, action, expiresInSeconds } = edit;
  const addresses = addressList(edit.addresses);
  await agent.readLocalSources();
  await agent.exclusively(async (reconciler) => {
    find(agent, table);
    const expiresAtMs = expiresInSeconds && Date.now() + expiresInSeconds * 1000;
    await agent.parts.localEntries.expire();
    await agent.parts.localEntries.set(
      table,
      addresses,
      action === 'remove' ? undefined : { hides: action === 'hide', expiresAtMs },
    );
    await reconciler.step('slots');
  });
  agent.assertConverged();
  return memberships(agent, edit);
}

export function testTable({ agent }: { agent: Agent }, request: TableRequest): Promise<Membership[]> {
  return agent.exclusively(() => memberships(agent, request));
}

function memberships(agent: Agent, { table, addresses }: TableRequest): Membership[] {
  const { slots: sources, localEntries } = agent.parts;
  const { plan, slots } = find(agent, table);
  const composed = slots.map((slot) => sources.compose(plan, slot));
  const all = addressList(addresses);
  const { added, hidden } = localEntries.editsOf(table);
  const own = [added, hidden].some((list) => !isEmpty(intersect(all, list))) ? localEntries.of(table) : [];
  const places = overlapping(
    addresses,
    own.map(({ cidr }) => cidr),
  );
  return addresses.map((address, index) => {
    const asked = addressList([address]);
    const meets = (list: AddressList): boolean => !isEmpty(intersect(asked, list));
    const isWhole = composed.some((table) => sameAddresses(intersect(asked, table.addresses), asked));
    return {
      address,
      listed: isWhole ? 'yes' : composed.some((table) => meets(table.addresses)) ? 'partly' : 'no',
      inSource: slots.some((slot) => meets(sources.sourceOf(plan, slot).addresses)),
      spared: composed.some(({ spared }) => meets(spared)),
      unasked: !slots.some(({ families }) => families.includes(readEntry(address)!)),
      localEntries: places[index]!.map((place) => own[place]!),
    };
  });
}
