import type { ApiTokenView, AuditEntry, NewApiToken, SigningKeyView } from '../../../controller/api.js';
import { ApiClient, firewallPath } from './client.js';
import type { ClientOptions } from './connection.js';
import { heading, printAll, printJson, say, table, tell, utc } from './output.js';

export interface AdminFlags extends ClientOptions {
  readonly role?: string;
  readonly expiresIn?: number;
  readonly limit?: number;
  readonly forget?: boolean;
}

export async function listTokens(flags: AdminFlags): Promise<void> {
  const tokens = (await new ApiClient(flags).list<ApiTokenView>('/tokens')).sort((a, b) =>
    a.createdAt.localeCompare(b.createdAt),
  );
  if (flags.json) return printJson({ tokens });
  const state = ({ revokedAt, expiresAt }: ApiTokenView): string => {
    if (revokedAt) return `revoked ${utc(revokedAt)}`;
    return expiresAt ? `${Date.parse(expiresAt) > Date.now() ? 'expires' : 'expired'} ${utc(expiresAt)}` : 'live';
  };
  printAll(
    table([
      heading('NAME', 'ROLE', 'MADE', 'STATE'),
      ...tokens.map((it) => [it.name, it.role, utc(it.createdAt), state(it)]),
    ]),
  );
}

/** Standard output holds the token alone, so that a script can capture it. */
export async function createToken(name: string, flags: AdminFlags): Promise<void> {
  const made = await new ApiClient(flags).post<NewApiToken>('/tokens', {
    name,
    role: flags.role,
    expiresInSeconds: flags.expiresIn,
  });
  if (flags.json) return printJson(made);
  say(made.token);
  tell(`This token has the ${made.role} role, and is not shown again.`);
}

export async function revokeToken(name: string, flags: AdminFlags): Promise<void> {
  await new ApiClient(flags).delete(`/tokens/${encodeURIComponent(name)}`);
  if (flags.json) printJson({ revoked: name });
  else say(`Revoked the token ${name}.`);
}

export async function audit(flags: AdminFlags): Promise<void> {
  const entries = await new ApiClient(flags).list<AuditEntry>('/audit', {}, flags.limit);
  if (flags.json) return printJson({ entries });
  const details = ({ detail }: AuditEntry): string =>
    Object.entries(detail)
      .filter(([name, value]) => value !== null && value !== '' && name !== 'cidrs')
      .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
      .join(' ');
  const rows = entries.map((it) => [utc(it.at), it.actor, it.address ?? '-', it.action, it.subject, details(it)]);
  printAll(table([heading('WHEN', 'WHO', 'FROM', 'DID', 'TO', 'DETAILS'), ...rows]));
}

export async function revokeAgent(firewall: string, flags: AdminFlags): Promise<void> {
  await new ApiClient(flags).delete(firewallPath(firewall) + (flags.forget ? '' : '/agent'));
  if (flags.json) printJson({ revoked: firewall });
  else say(`${flags.forget ? 'Removed' : 'Revoked the agent of'} ${firewall}. The host keeps its rules.`);
}

export async function rotateKey(flags: AdminFlags): Promise<void> {
  const key = await new ApiClient(flags).post<SigningKeyView>('/signing-keys');
  if (flags.json) printJson(key);
  else say(`The signing key is now ${key.keyId}. Each agent takes it up at once, or when it next connects.`);
}
