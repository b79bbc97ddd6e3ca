import type { SshHostRequest, SshLogin } from '../api.js';
import type { Storage } from '../storage/storage.js';
import { usesOwnKey } from './hosts.js';
import { controllerKey } from './own-key.js';
import type { Route } from './transport/connection.js';
import type { Login } from './transport/handshake.js';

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
