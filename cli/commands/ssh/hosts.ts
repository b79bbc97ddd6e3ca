import type { FirewallView, SshHostView, SshKeyView } from '../../../controller/api.js';
import { endpointOf } from '../../../controller/ssh/hosts.js';
import { ApiClient, firewallPath } from '../fleet/client.js';
import type { ClientOptions } from '../fleet/connection.js';
import { heading, print, printAll, printJson, say, table } from '../fleet/output.js';
import { checkedFingerprint, hinting, wayOf, withHostKeys, type LoginFlags } from './login.js';

export interface AddFlags extends LoginFlags {
  readonly device?: string;
  readonly useAgent?: boolean;
  readonly allowScripts?: boolean;
  readonly confirmWithin?: number;
  readonly checkInterval?: number;
}

const hostPath = (firewall: string): string => `/ssh-hosts/${encodeURIComponent(firewall)}`;

export async function key(flags: ClientOptions): Promise<void> {
  const view = await new ApiClient(flags).get<SshKeyView>('/ssh-key');
  if (flags.json) printJson(view);
  else say(view.publicKey);
}

export async function list(flags: ClientOptions): Promise<void> {
  const hosts = await new ApiClient(flags).list<SshHostView>('/ssh-hosts');
  if (flags.json) return printJson({ hosts });
  if (hosts.length === 0) return print('No firewall is reached over SSH. Add one with `glacis ssh add`.');
  const rows = hosts.map((it) => [
    ...[it.firewall, endpointOf(it), it.jump ? endpointOf(it.jump) : '-'],
    ...[it.device, it.authentication.join(', '), it.hostKeys.join(', ')],
  ]);
  printAll(table([heading('FIREWALL', 'LOGIN', 'THROUGH', 'DEVICE', 'WITH', 'HOST KEY'), ...rows]));
}

export async function add(firewall: string, destination: string, flags: AddFlags): Promise<void> {
  const client = new ApiClient(flags);
  const { device, become, useAgent, allowScripts, legacyAlgorithms } = flags;
  const times = { confirmWithinSeconds: flags.confirmWithin, checkSeconds: flags.checkInterval };
  const usesOwnKey = !flags.identity && !flags.passwordFile && !useAgent;
  const authorize = 'Put the line that `glacis ssh key` prints in its authorized_keys, or give --identity';
  const host = await withHostKeys(await wayOf(firewall, destination, flags), ({ login, jump, becomePassword }) =>
    client.post<SshHostView>('/ssh-hosts', {
      ...{ firewall, ...login, useAgent, jump: jump && { ...jump, useAgent } },
      ...{ device, become, becomePassword, allowScripts, legacyAlgorithms, ...times },
    }),
  ).catch(usesOwnKey ? hinting(/accepts no key/, authorize) : undefined);
  if (flags.json) return printJson(host);
  say(`The controller now pushes the rules of ${firewall} to ${endpointOf(host)}. See \`glacis status\`.`);
  const { policy } = await client.get<FirewallView>(firewallPath(firewall));
  if (!policy) say(`No policy that was pushed so far has a firewall named ${JSON.stringify(firewall)}.`);
}

export async function trust(firewall: string, text: string, flags: ClientOptions & { jump?: boolean }): Promise<void> {
  const body = { [flags.jump ? 'jumpHostKey' : 'hostKey']: checkedFingerprint(text) };
  const host = await new ApiClient(flags).post<SshHostView>(`${hostPath(firewall)}/host-keys`, body);
  if (flags.json) printJson(host);
  else say(`The controller has logged in to ${firewall}, and trusts only the new key.`);
}

export async function remove(firewall: string, flags: ClientOptions): Promise<void> {
  const client = new ApiClient(flags);
  const { device } = await client.get<SshHostView>(hostPath(firewall));
  await client.delete(`${firewallPath(firewall)}/agent`);
  if (flags.json) return printJson({ removed: firewall });
  const how = device === 'unix' ? ', until someone runs `sh /etc/glacis-push/run remove` there' : '';
  say(`The controller no longer visits ${firewall}. It keeps its rules${how}.`);
}
