import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Become, SshLogin } from '../../../controller/api.js';
import { fingerprintOf, keyTypeOf, unknownKeyIn } from '../../../controller/ssh/transport/host-keys.js';
import { parseEndpoint } from '../../../proto/address.js';
import type { ClientOptions } from '../fleet/connection.js';
import { tell } from '../fleet/output.js';
import { knownKeys } from './known-hosts.js';
import { ask, isInteractive, readKey, readSecret, readText } from './secrets.js';

const CHANGED_KEY = 'It is another host, or its key was replaced, or someone is in between: check on the host itself';

export interface LoginFlags extends ClientOptions {
  readonly hostKey?: string[];
  readonly knownHosts?: string;
  readonly identity?: string;
  readonly passphraseFile?: string;
  readonly passwordFile?: string;
  readonly become?: Become;
  readonly becomePasswordFile?: string;
  readonly jump?: string;
  readonly jumpHostKey?: string[];
  readonly jumpIdentity?: string;
  readonly jumpPassphraseFile?: string;
  readonly jumpPasswordFile?: string;
  readonly legacyAlgorithms?: boolean;
}

export type Place = Omit<SshLogin, 'useAgent'>;

export interface Way {
  readonly login: Place;
  readonly jump?: Place;
  readonly becomePassword?: string;
}

export function checkedFingerprint(text: string): string {
  const fingerprint = /\bSHA256:[\w+/]{43}(?![\w+/])/.exec(text)?.[0];
  if (!fingerprint)
    throw new Error(`${JSON.stringify(text)} is not a fingerprint: write SHA256:…, as \`ssh-keygen -l\` does`);
  return fingerprint;
}

function placeOf(destination: string, given: string[] | undefined, knownHosts: string): Place {
  const at = destination.lastIndexOf('@');
  const user = at < 0 ? 'root' : destination.slice(0, at);
  if (!/^[^\s:]+$/.test(user)) throw new Error('write [USER@]HOST[:PORT], and give a password with --password-file');
  const { host, port } = parseEndpoint(destination.slice(at + 1), 22);
  const { trusted, revoked } = knownKeys(knownHosts, host, port);
  const named = given?.map(checkedFingerprint) ?? trusted;
  const hostKeys = named.filter((pin) => !revoked.some((other) => fingerprintOf(other) === fingerprintOf(pin)));
  if (hostKeys.length === 0 && revoked.length > 0)
    throw new Error(`known_hosts has revoked keys, and no good one is known for ${host}: give --host-key`);
  return { host, port, user, hostKeys };
}

export async function wayOf(firewall: string, destination: string, flags: LoginFlags): Promise<Way> {
  if (firewall.includes('@') && !/[@.:]/.test(destination))
    throw new Error("the firewall's name in the policy comes first, and then [USER@]HOST");
  const files = [join(homedir(), '.ssh/known_hosts'), '/etc/ssh/ssh_known_hosts'].filter((file) => existsSync(file));
  const knownHosts = (flags.knownHosts ? [flags.knownHosts] : files).map(readText).join('\n');
  const place = placeOf(destination, flags.hostKey, knownHosts);
  const jumpPlace = flags.jump === undefined ? undefined : placeOf(flags.jump, flags.jumpHostKey, knownHosts);
  const key = flags.identity === undefined ? {} : await readKey(flags.identity, flags.passphraseFile);
  const login = { ...place, ...key, password: await readSecret(flags.passwordFile, `the password of ${place.user}`) };
  const becomePassword = await readSecret(flags.becomePasswordFile, 'the password for sudo or enable');
  const jump = jumpPlace && {
    ...jumpPlace,
    ...(flags.jumpIdentity === undefined ? key : await readKey(flags.jumpIdentity, flags.jumpPassphraseFile)),
    password: await readSecret(flags.jumpPasswordFile, 'the password for the jump host'),
  };
  return { login, jump, becomePassword };
}

/** Passes an error on, and if its message fits, says what to do about it. */
export function hinting(cause: RegExp, hint: string): (error: Error) => never {
  return (error) => {
    throw cause.test(error.message) ? new Error(`${error.message}. ${hint}`, { cause: error }) : error;
  };
}

/** At a first meeting a person may vouch for the key. A key that differs from a known one is never asked about. */
export async function withHostKeys<T>(way: Way, work: (way: Way) => Promise<T>): Promise<T> {
  try {
    return await work(way);
  } catch (error) {
    const { message } = error as Error;
    const unknown = unknownKeyIn(message);
    if (!unknown) return hinting(/is NOT the one/, CHANGED_KEY)(error as Error);
    const { pin, isJump } = unknown;
    const type = /ed25519|ecdsa|rsa/.exec(keyTypeOf(pin) ?? '')?.[0] ?? 'dsa';
    const check = `Compare it with \`ssh-keygen -l -f /etc/ssh/ssh_host_${type}_key.pub\` on the host itself`;
    if (!isInteractive())
      throw new Error(`${message}. ${check}, then give it with --${isJump ? 'jump-' : ''}host-key`, { cause: error });
    tell(`${message}. ${check}.`);
    if (!/^y(es)?$/i.test((await ask('Is it the same? [y/N] ')).trim()))
      throw new Error('the host key was not accepted', { cause: error });
    const side = isJump ? 'jump' : 'login';
    return withHostKeys({ ...way, [side]: { ...way[side], hostKeys: [pin] } }, work);
  }
}
