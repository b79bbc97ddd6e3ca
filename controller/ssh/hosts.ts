// What the database holds of a firewall that is reached over SSH.
import { formatEndpoint } from '../../proto/address.js';
import type { SshHostRequest, SshHostView, SshLogin } from '../api.js';

/** With its secrets. */
export type Host = SshHostRequest & Required<Pick<SshHostRequest, 'device' | 'become'>>;

export const usesOwnKey = ({ privateKey, password, useAgent }: SshLogin): boolean =>
  !privateKey && !password && !useAgent;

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
