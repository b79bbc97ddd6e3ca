import { createHash, createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import protobuf from 'protobufjs/minimal.js';
import { bundleCodec, type Artifact, type Bundle, type SignedBundle, type SigningKey } from './messages.js';

export const BUNDLE_FORMAT_VERSION = 1;

/** `Bundle.artifact`: field 5, with a length. */
const ARTIFACT_TAG = (5 << 3) | 2;

/** The last two come from the host, after a bundle has passed {@link verifyBundle}. */
export type RefusalReason =
  | 'bad-signature'
  | 'unknown-key'
  | 'wrong-firewall'
  | 'stale-serial'
  | 'unsupported-format'
  | 'apply-failed'
  | 'rolled-back';

export type CompleteBundle = Bundle & { readonly artifact: Artifact & Required<Pick<Artifact, 'host'>> };

export interface Expectations {
  readonly keys: readonly SigningKey[];
  readonly firewall: string;
  /** The serial that the agent runs. The same serial passes, so that a bundle can be loaded again from disk. */
  readonly minimumSerial: bigint;
}

export type Verdict =
  | { readonly ok: true; readonly bundle: CompleteBundle; readonly payloadSha256: Buffer }
  | {
      readonly ok: false;
      readonly reason: RefusalReason;
      readonly detail: string;
      /** 0 where the bundle could not be trusted to say. */
      readonly serial: bigint;
      readonly payloadSha256: Buffer;
    };

/** The public half of an Ed25519 key, named by its own hash. */
export function signingKeyOf(privateKey: KeyObject): SigningKey {
  const publicKey = createPublicKey(privateKey);
  const keyId = sha256(publicKey.export({ type: 'spki', format: 'der' })).toString('hex', 0, 8);
  return { keyId, publicKeyPem: publicKey.export({ type: 'spki', format: 'pem' }).toString() };
}

export function signBundle(bundle: Bundle, privateKey: KeyObject): SignedBundle {
  const payload = bundleCodec.encode(bundle);
  return { payload, signature: sign(null, payload, privateKey), keyId: signingKeyOf(privateKey).keyId };
}

/** A bundle's payload around an artifact that is encoded already. */
export function bundlePayload(header: Omit<Bundle, 'artifact'>, artifact: Uint8Array): Buffer {
  const field = protobuf.Writer.create().uint32(ARTIFACT_TAG).uint32(artifact.length).finish();
  return Buffer.concat([bundleCodec.encode(header), field, artifact]);
}

/** Checks the signature first: bytes that no trusted key has signed are never parsed. */
export function verifyBundle(signed: SignedBundle, { keys, firewall, minimumSerial }: Expectations): Verdict {
  const payloadSha256 = sha256(signed.payload);
  const refuse = (reason: RefusalReason, detail: string, serial = 0n): Verdict => ({
    ok: false,
    reason,
    detail,
    serial,
    payloadSha256,
  });

  const key = keys.find(({ keyId }) => keyId === signed.keyId);
  if (!key) {
    return refuse('unknown-key', `it is signed by the key ${quote(signed.keyId)}, which this agent does not trust`);
  }
  if (!verify(null, signed.payload, key.publicKeyPem, signed.signature)) {
    return refuse('bad-signature', 'its signature does not match its content');
  }

  let bundle: Bundle;
  try {
    bundle = bundleCodec.decode(signed.payload);
  } catch {
    return refuse('unsupported-format', 'its content is not a bundle');
  }
  const { formatVersion, serial, artifact } = bundle;
  if (formatVersion !== BUNDLE_FORMAT_VERSION) {
    const detail = `it has format ${formatVersion} and this agent reads format ${BUNDLE_FORMAT_VERSION}: upgrade the agent`;
    return refuse('unsupported-format', detail, serial);
  }
  if (bundle.firewall !== firewall) {
    return refuse('wrong-firewall', `it is meant for ${quote(bundle.firewall)}, not ${quote(firewall)}`, serial);
  }
  if (serial < minimumSerial) {
    return refuse('stale-serial', `its serial ${serial} is older than the running ${minimumSerial}`, serial);
  }
  if (!artifact) return refuse('unsupported-format', 'it holds no rules', serial);

  const host = artifact.host ?? { kernel: [], addresses: [], routes: [], markRoutes: [], scripts: [] };
  return { ok: true, bundle: { ...bundle, artifact: { ...artifact, host } }, payloadSha256 };
}

export function sha256(bytes: Uint8Array | string): Buffer {
  return createHash('sha256').update(bytes).digest();
}

function quote(text: string): string {
  return JSON.stringify(text.slice(0, 100));
}
