// What the database holds of a firewall that is reached over SSH.
import ssh2 from 'ssh2';
import { formatEndpoint } from '../../proto/address.js';
import type { SshHostRequest, SshHostView, SshLogin } from '../api.js';
import { newId } from '../secrets.js';
import type { Storage } from '../storage/storage.js';
import type { Route } from './transport/connection.js';
import type { Login } from './transport/handshake.js';
import { faultOfKey } from './transport/private-keys.js';

/** With its secrets. */
export type Host = SshHostRequest & Required<Pick<SshHostRequest, 'device' | 'become'>>;

const usesOwnKey = ({ privateKey, password, useAgent }: SshLogin): boolean => !privateKey && !password && !useAgent;

export async function routeOf(host: SshHostRequest, storage: Storage): Promise<Route> {
  const loginOf = async (login: SshLogin): Promise<Login> => {
    const text = usesOwnKey(login) ? await controllerKey(storage) : login.privateKey;
    const agent = login.useAgent ? process.env.SSH_AUTH_SOCK : undefined;
    if (login.useAgent && !agent) throw new Error('the controller has no ssh-agent: start it with SSH_AUTH_SOCK set');
    return { ...login, keys: text ? [{ text, passphrase: login.passphrase }] : [], agent };
  };
  return {
    login: await loginOf(host),
    jump: host.jump && (await loginOf(host.jump)),
    legacyAlgorithms: host.legacyAlgorithms,
  };
}

/** The controller's own private key, made when it is first needed. */
export async function controllerKey(storage: Storage): Promise<string> {
  const read = (db = storage.db): Promise<{ private_key_pem: string } | undefined> =>
    db.selectFrom('keys').select('private_key_pem').where('purpose', '=', 'ssh').executeTakeFirst();
  const row =
    (await read()) ??
    (await storage.exclusively(async (db) => {
      const made = await read(db);
      if (made) return made;
      const key = { id: newId(), purpose: 'ssh', private_key_pem: newKey(), created_at: Date.now() } as const;
      await db.insertInto('keys').values(key).execute();
      return key;
    }));
  return row.private_key_pem;
}

function newKey(): string {
  // ssh2 writes a key that it cannot read if the public half starts with a zero byte.
  for (;;) {
    const key = ssh2.utils.generateKeyPairSync('ed25519').private;
    if (!faultOfKey(key)) return key;
  }
}

export function publicKeyLine(privateKey: string): string {
  const key = ssh2.utils.parseKey(privateKey) as ssh2.ParsedKey;
  return `${key.type} ${key.getPublicSSH().toString('base64')} glacis-controller`;
}

export const endpointOf = (login: Pick<SshLogin, 'user' | 'host' | 'port'>): string =>
  `${login.user}@${formatEndpoint(login)}`;

export function viewOf(host: Host): SshHostView {
  const placeOf = (login: SshLogin): NonNullable<SshHostView['jump']> => ({
    host: login.host,
    port: login.port,
    user: login.user,
    hostKeys: login.hostKeys,
    authentication: [
      ...(usesOwnKey(login) ? (['controller-key'] as const) : []),
      ...(login.privateKey ? (['key'] as const) : []),
      ...(login.useAgent ? (['agent'] as const) : []),
      ...(login.password ? (['password'] as const) : []),
    ],
  });
  const { firewall, jump, device, become, legacyAlgorithms, allowScripts, confirmWithinSeconds, checkSeconds } = host;
  const habits = { legacyAlgorithms, allowScripts, confirmWithinSeconds, checkSeconds };
  return { firewall, ...placeOf(host), jump: jump ? placeOf(jump) : null, device, become, ...habits };
}
