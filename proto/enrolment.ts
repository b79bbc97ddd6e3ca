import type { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:tls';
import { parseEndpoint } from './address.js';
import { enrolmentTokenCodec } from './messages.js';
import { CONTROLLER_NAME } from './service.js';
import { sha256 } from './signing.js';

export type EnrolmentToken = ReturnType<typeof enrolmentTokenCodec.decode>;

const TOKEN_VERSION = 1;
const MAX_CHAIN_LENGTH = 4;

/** One word of letters, digits, `_` and `-`, which needs no quoting in any shell. */
export function formatEnrolmentToken(token: EnrolmentToken): string {
  return `glacis${TOKEN_VERSION}_${enrolmentTokenCodec.encode(token).toString('base64url')}`;
}

/** Its errors never repeat the text, which holds a secret. */
export function parseEnrolmentToken(text: string): EnrolmentToken {
  // Mail and terminals wrap long words.
  const [, version, body] = /^glacis(\d{1,4})_(.*)$/.exec(text.replace(/\s+/g, '')) ?? [];
  if (body === undefined) throw new Error('this is not an enrolment token: make one with `glacis enrol-token`');
  if (Number(version) !== TOKEN_VERSION) {
    throw new Error(`the token has format ${version} and this agent reads format ${TOKEN_VERSION}: upgrade the agent`);
  }
  try {
    const token = enrolmentTokenCodec.decode(Buffer.from(body, 'base64url'));
    for (const address of token.addresses) parseEndpoint(address);
    if (token.addresses.length > 0 && token.caSha256.length === 32 && token.secret) return token;
  } catch {
    // Reported below, without the decoder's view of the secret.
  }
  throw new Error('the enrolment token is cut off or damaged: copy it again');
}

/**
 * Returns the CA certificate that the token pins, as PEM, from the chain that the server at `address` presents.
 * Nothing is sent. Anyone can present a copy of a CA's certificate, so the secret then goes over a second connection,
 * which `fleetClient` verifies against this CA.
 */
export async function fetchPinnedCa(address: string, caSha256: Uint8Array, timeoutMs = 10_000): Promise<string> {
  const socket = connect({
    ...parseEndpoint(address),
    servername: CONTROLLER_NAME,
    ALPNProtocols: ['h2'],
    rejectUnauthorized: false,
  });
  const timer = setTimeout(() => socket.destroy(new Error(`no answer from ${address}`)), timeoutMs);
  try {
    await once(socket, 'secureConnect');
    let certificate: X509Certificate | undefined = socket.getPeerX509Certificate();
    for (let depth = 0; certificate && depth < MAX_CHAIN_LENGTH; depth++) {
      if (sha256(certificate.raw).equals(caSha256)) return certificate.toString();
      certificate = certificate.issuerCertificate;
    }
    throw new Error(`the server at ${address} is not the controller that made this token`);
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
}
