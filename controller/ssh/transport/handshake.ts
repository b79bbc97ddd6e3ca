// One SSH handshake: the host's key is checked first, and only then are credentials offered.
import type { Duplex } from 'node:stream';
import ssh2, { type Algorithms, type AnyAuthMethod, type Client, type ServerHostKeyAlgorithm } from 'ssh2';
import { formatEndpoint } from '../../../proto/address.js';
import { fingerprintOf, HostKeyError, keyTypeOf, pinOf } from './host-keys.js';
import { privateKeyOf } from './private-keys.js';

const KEY_ALGORITHMS: ServerHostKeyAlgorithm[] = [
  ...(['ssh-ed25519', 'ecdsa-sha2-nistp256', 'ecdsa-sha2-nistp384', 'ecdsa-sha2-nistp521'] as const),
  ...(['rsa-sha2-512', 'rsa-sha2-256'] as const),
];
const LEGACY_KEY_ALGORITHMS: ServerHostKeyAlgorithm[] = ['ssh-rsa', 'ssh-dss'];
const LEGACY = {
  kex: { append: ['diffie-hellman-group14-sha1', 'diffie-hellman-group-exchange-sha1', 'diffie-hellman-group1-sha1'] },
  cipher: { append: ['aes256-cbc', 'aes192-cbc', 'aes128-cbc', '3des-cbc'] },
} as Algorithms;

const HANDSHAKE_MS = 20_000;
const KEEPALIVE_MS = 10_000;

export interface Login {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  /** Each is `SHA256:…`, or `TYPE SHA256:…`. */
  readonly hostKeys: readonly string[];
  readonly keys: readonly { readonly text: string; readonly passphrase?: string }[];
  /** The path of an ssh-agent's socket. */
  readonly agent?: string;
  readonly password?: string;
}

export interface Greeted {
  readonly client: Client;
  /** The key that it showed. */
  readonly pin: string;
  /** The first words that it sent, such as `SSH-2.0-Cisco-1.25`. */
  readonly greeting: string;
}

interface Manner {
  readonly legacy: boolean;
  readonly isJump: boolean;
  readonly dial: () => Promise<Duplex>;
}

const typeSignedWith = (algorithm: string): string => (algorithm.startsWith('rsa-') ? 'ssh-rsa' : algorithm);

/** A host has keys of several types, and shows one. A fingerprint with no type may be of another, so each is tried. */
export async function greet(login: Login, manner: Manner): Promise<Greeted> {
  const known = login.hostKeys.map(keyTypeOf);
  const rank = (algorithm: string): number => Number(!known.includes(typeSignedWith(algorithm)));
  let algorithms = [...KEY_ALGORITHMS, ...(manner.legacy ? LEGACY_KEY_ALGORITHMS : [])].sort(
    (a, b) => rank(a) - rank(b),
  );
  let first: string | undefined;
  while (algorithms.length > 0) {
    const outcome = await attempt(login, manner, algorithms).catch((error: Error) => {
      if (first === undefined || !/no matching host key/.test(error.message)) throw explained(error, login);
    });
    if (outcome?.client) return { ...outcome, client: outcome.client };
    first ??= outcome?.pin;
    const left = algorithms.filter((algorithm) => outcome && typeSignedWith(algorithm) !== keyTypeOf(outcome.pin));
    algorithms = known.includes(undefined) && left.length < algorithms.length ? left : [];
  }
  throw new HostKeyError(formatEndpoint(login), first ?? '', login.hostKeys.length > 0, manner.isJump);
}

/** With no client, the key was not a known one. */
async function attempt(
  login: Login,
  { legacy, dial }: Manner,
  serverHostKey: ServerHostKeyAlgorithm[],
): Promise<Omit<Greeted, 'client'> & { client?: Client }> {
  const authHandler = methodsOf(login);
  const sock = await dial();
  const client = new ssh2.Client();
  let [pin, greeting, isTrusted] = ['', '', false];
  return new Promise((resolve, reject) => {
    const fail = (error: Error & { level?: string }): void => {
      // An ssh-agent that is away leaves the other methods to try.
      if (error.level === 'agent') return;
      sock.destroy();
      if (pin && !isTrusted) resolve({ pin, greeting });
      else reject(error);
    };
    client.on('error', fail).on('close', () => fail(new Error('it closed the connection')));
    client.on('ready', () => resolve({ client, pin, greeting }));
    client.connect({
      sock,
      username: login.user,
      authHandler,
      algorithms: { ...(legacy && LEGACY), serverHostKey },
      hostVerifier: (key: Buffer) => {
        pin = pinOf(key);
        return (isTrusted = login.hostKeys.some((known) => fingerprintOf(known) === fingerprintOf(pin)));
      },
      readyTimeout: HANDSHAKE_MS,
      keepaliveInterval: KEEPALIVE_MS,
    });
    sock.once('data', (chunk: Buffer) => (greeting = chunk.toString('latin1', 0, 64)));
  });
}

function methodsOf({ user: username, keys, agent, password }: Login): AnyAuthMethod[] {
  const methods: AnyAuthMethod[] = keys.map(({ text, passphrase }) => {
    const key = privateKeyOf(text, passphrase);
    if (typeof key === 'string') throw new Error(`the private key cannot be used: ${key}`);
    return { type: 'publickey', username, key };
  });
  if (agent) methods.push({ type: 'agent', username, agent });
  if (password === undefined) return methods;
  const answer = ({ prompt, echo }: { prompt: string; echo?: boolean }): string =>
    !echo && /password/i.test(prompt) ? password : '';
  return [
    ...methods,
    { type: 'password', username, password },
    { type: 'keyboard-interactive', username, prompt: (_, __, ___, prompts, finish) => finish(prompts.map(answer)) },
  ];
}

function explained(error: Error & { code?: string; level?: string }, login: Login): Error {
  const causes: Record<string, string> = {
    ECONNREFUSED: 'nothing listens there',
    ENOTFOUND: 'there is no such name',
    EAI_AGAIN: 'its name cannot be looked up now',
    EHOSTUNREACH: 'there is no route to it',
    ENETUNREACH: 'there is no route to it',
    'client-timeout': 'it does not answer',
    'client-authentication': `it accepts no key or password that was offered for ${login.user}`,
  };
  const hint = /no matching/.test(error.message) ? '; an old device may need --legacy-algorithms' : '';
  const cause = causes[error.code ?? ''] ?? causes[error.level ?? ''] ?? error.message + hint;
  return new Error(`cannot log in to ${formatEndpoint(login)}: ${cause}`);
}
