import { Inject, Injectable } from '@nestjs/common';
import { formatEndpoint } from '../../proto/address.js';
import { audit } from '../access/audit.js';
import type { Actor } from '../access/roles.js';
import type { HostKeyRequest, Page, SshHostRequest, SshHostView, SshKeyView } from '../api.js';
import { addAgent } from '../enrolment/new-agent.js';
import { firstFirewalls } from '../fleet/firewall-rows.js';
import { ApiError, notFound } from '../http/errors.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { newId } from '../secrets.js';
import type { Database } from '../storage/database.js';
import { Storage } from '../storage/storage.js';
import { deviceOn } from './devices.js';
import { endpointOf, viewOf, type Host } from './hosts.js';
import { controllerKey, publicKeyLine } from './own-key.js';
import { routeOf } from './route.js';
import { Connection } from './transport/connection.js';
import { HostKeyError } from './transport/host-keys.js';
import { usualBecome } from './transport/root-shell.js';

/** What people do with the firewalls that have no agent. */
@Injectable()
export class SshHosts {
  constructor(@Inject(Storage) private readonly storage: Storage) {}

  async publicKey(): Promise<SshKeyView> {
    return { publicKey: publicKeyLine(await controllerKey(this.storage)) };
  }

  async list({ limit, after = '' }: PageQuery<string>): Promise<Page<SshHostView>> {
    const rows = await this.storage.db
      .selectFrom('ssh_hosts')
      .select('login')
      .where('firewall', '>', after)
      .orderBy('firewall')
      .limit(limit + 1)
      .execute();
    const views = rows.map(({ login }) => viewOf(JSON.parse(login) as Host));
    return pageOf(views, limit, ({ firewall }) => firewall);
  }

  async get(firewall: string): Promise<SshHostView> {
    return viewOf(await readHost(this.storage.db, firewall));
  }

  /** Adds a host, or replaces all that is known of how to reach it. Nothing is stored unless the login works. */
  async add(request: SshHostRequest, actor: Actor): Promise<SshHostView> {
    const { firewall } = request;
    await refuseRivals(this.storage.db, request);
    const host = await this.verified(request);
    await this.storage.exclusively(async (db, signal) => {
      await refuseRivals(db, host);
      await store(db, host);
      await audit(db, actor, 'ssh-host.add', firewall, { ...viewOf(host), firewall: undefined });
      signal({ kind: 'firewalls', names: [firewall] });
    });
    return viewOf(host);
  }

  async trust(firewall: string, { hostKey, jumpHostKey }: HostKeyRequest, actor: Actor): Promise<SshHostView> {
    const old = await readHost(this.storage.db, firewall);
    if (jumpHostKey ? !old.jump : !hostKey)
      throw new ApiError(400, 'bad-request', jumpHostKey ? `${firewall} has no jump host` : 'give a host key');
    const host = await this.verified({
      ...old,
      hostKeys: hostKey ? [hostKey] : old.hostKeys,
      jump: old.jump && { ...old.jump, hostKeys: jumpHostKey ? [jumpHostKey] : old.jump.hostKeys },
    });
    await this.storage.exclusively(async (db, signal) => {
      if (JSON.stringify(await readHost(db, firewall)) !== JSON.stringify(old))
        throw new ApiError(409, 'conflict', `someone has changed how ${firewall} is reached: look, and try again`);
      await store(db, host);
      const keysOf = ({ hostKeys, jump }: Host): string[] => [...hostKeys, ...(jump?.hostKeys ?? [])];
      await audit(db, actor, 'ssh-host.trust', firewall, { from: keysOf(old), to: keysOf(host) });
      signal({ kind: 'firewalls', names: [firewall] });
    });
    return viewOf(host);
  }

  /** Logs in. Of the keys that were acceptable, only those that were shown are kept. */
  private async verified(request: SshHostRequest): Promise<Host> {
    let connection: Connection | undefined;
    try {
      connection = await Connection.open(await routeOf(request, this.storage));
      const device = request.device ?? (/^SSH-[\d.]+-Cisco/.test(connection.greeting) ? 'cisco' : 'unix');
      const become = device === 'cisco' ? 'none' : (request.become ?? usualBecome(request.user));
      const host: Host = { ...request, device, become };
      await deviceOn(connection, host).probe();
      const jump = host.jump && { ...host.jump, hostKeys: [connection.jumpPin!] };
      return { ...host, hostKeys: [connection.pin], jump };
    } catch (error) {
      const code = error instanceof HostKeyError ? `host-key-${error.isChanged ? 'changed' : 'unknown'}` : 'ssh-failed';
      throw new ApiError(422, code, (error as Error).message);
    } finally {
      connection?.close();
    }
  }
}

async function readHost(db: Database, firewall: string): Promise<Host> {
  const row = await db.selectFrom('ssh_hosts').select('login').where('firewall', '=', firewall).executeTakeFirst();
  if (!row) throw notFound('SSH host for', firewall);
  return JSON.parse(row.login) as Host;
}

const placeOf = (host: SshHostRequest): string =>
  [host.jump ?? [], host].flat().map(formatEndpoint).join(' ').toLowerCase();

/** Two keepers of one host would undo each other's work. */
async function refuseRivals(db: Database, host: SshHostRequest): Promise<void> {
  const { firewall } = host;
  const [known] = await firstFirewalls(db, { firewall }, 1);
  if (known?.agent_id && !known.ssh) {
    const cure = 'stop it, run `glacis-agent remove --forget` on the host and `glacis revoke` here';
    throw new ApiError(409, 'has-agent', `${firewall} has an agent: ${cure}`);
  }
  const other = await db
    .selectFrom('ssh_hosts')
    .select('firewall')
    .where('place', '=', placeOf(host))
    .where('firewall', '!=', firewall)
    .executeTakeFirst();
  if (!other) return;
  const cure = 'if that name was a mistake, `glacis revoke --forget` removes it';
  throw new ApiError(409, 'host-taken', `${formatEndpoint(host)} is the host of ${other.firewall} already: ${cure}`);
}

/** The controller stands in for the firewall's agent, so plans, rollouts and status need know no difference. */
async function store(db: Database, host: Host): Promise<void> {
  const { firewall, jump } = host;
  const ssh = JSON.stringify({ endpoint: endpointOf(host), via: jump ? endpointOf(jump) : null });
  const values = { place: placeOf(host), login: JSON.stringify(host) };
  const old = await db.selectFrom('ssh_hosts').select('agent_id').where('firewall', '=', firewall).executeTakeFirst();
  if (old) {
    await db.updateTable('ssh_hosts').set(values).where('firewall', '=', firewall).execute();
    await db.updateTable('agents').set({ ssh }).where('id', '=', old.agent_id).execute();
    return;
  }
  const agent_id = newId();
  await addAgent(db, {
    id: agent_id,
    firewall,
    public_key_sha256: '',
    certificate_pem: '',
    enrolled_at: Date.now(),
    ssh,
  });
  await db
    .insertInto('ssh_hosts')
    .values({ firewall, agent_id, ...values })
    .execute();
}
