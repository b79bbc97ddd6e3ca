// Signed messages other than bundles. Each prefix starts with a byte that no protobuf message starts with.
import { sign, verify, X509Certificate, type KeyObject } from 'node:crypto';
import { blockListCodec, keyUpdateCodec } from './messages.js';
import type { BlockList, KeyUpdate, Signed, SigningKey } from './messages.js';
import { signingKeyOf } from './signing.js';

const BLOCKS = Buffer.from('glacis blocks 1\n');
const KEY_UPDATE = Buffer.from('glacis key update 1\n');

export function signBlocks(list: BlockList, signingKey: KeyObject): Signed {
  const payload = blockListCodec.encode(list);
  const signature = sign(null, Buffer.concat([BLOCKS, payload]), signingKey);
  return { payload, signature, keyId: signingKeyOf(signingKey).keyId };
}

/** Nothing, unless one of the keys has signed it. */
export function verifyBlocks(
  { payload, signature, keyId }: Signed,
  keys: readonly SigningKey[],
): BlockList | undefined {
  const key = keys.find((each) => each.keyId === keyId);
  const isSigned = key && verify(null, Buffer.concat([BLOCKS, payload]), key.publicKeyPem, signature);
  return isSigned ? blockListCodec.decode(payload) : undefined;
}

/** The CA vouches for a key, rather than the key before it, so that a restored backup can name its own key again. */
export function signKeyUpdate(update: KeyUpdate, caKeyPem: string): Signed {
  const payload = keyUpdateCodec.encode(update);
  return { payload, signature: sign('sha256', Buffer.concat([KEY_UPDATE, payload]), caKeyPem), keyId: '' };
}

/** Nothing, unless the CA has signed it. */
export function verifyKeyUpdate({ payload, signature }: Signed, caPem: string): KeyUpdate | undefined {
  const { publicKey } = new X509Certificate(caPem);
  const isSigned = verify('sha256', Buffer.concat([KEY_UPDATE, payload]), publicKey, signature);
  return isSigned ? keyUpdateCodec.decode(payload) : undefined;
}
