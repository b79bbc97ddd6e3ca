import { generateKeyPairSync, sign } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { signBundle, signingKeyOf, verifyBundle } from './signing.js';

const { privateKey } = generateKeyPairSync('ed25519');
const stranger = generateKeyPairSync('ed25519').privateKey;
const expected = { keys: [signingKeyOf(privateKey)], firewall: 'edge', minimumSerial: 5n };
const slot = { name: 'i', label: 'wan', kind: 'interface', source: 'eth0', families: [4], lookups: [] };
const artifact = {
  target: 'nftables',
  files: [{ name: 'glacis.nft', preamble: '', content: 'table inet glacis {}' }],
  slots: [{ ...slot, blocks: false, permits: true }],
  counters: [],
  host: { kernel: [], addresses: [], routes: [], markRoutes: [], scripts: [] },
};
const bundle = { formatVersion: 1, firewall: 'edge', serial: 5n, revision: 2n, artifact };

test('a signed bundle comes back as it went in', () => {
  const verdict = verifyBundle(signBundle(bundle, privateKey), expected);
  expect(verdict.ok && verdict.bundle).toStrictEqual(bundle);
});

test('any changed bit breaks the signature', () => {
  const signed = signBundle(bundle, privateKey);
  fc.assert(
    fc.property(fc.nat(signed.payload.length * 8 - 1), (bit) => {
      const payload = Buffer.from(signed.payload);
      payload[bit >> 3] ^= 1 << (bit & 7);
      expect(verifyBundle({ ...signed, payload }, expected)).toMatchObject({ reason: 'bad-signature', serial: 0n });
    }),
  );
});

const junk = Buffer.from([0xff, 0xff]);
const { keyId } = expected.keys[0];
test.each([
  ['unknown-key', signBundle(bundle, stranger)],
  ['bad-signature', { ...signBundle(bundle, stranger), keyId }],
  ['bad-signature', { payload: junk, signature: Buffer.alloc(0), keyId }],
  ['unsupported-format', { payload: junk, signature: sign(null, junk, privateKey), keyId }],
  ['unsupported-format', signBundle({ ...bundle, formatVersion: 2 }, privateKey)],
  ['unsupported-format', signBundle({ ...bundle, artifact: undefined }, privateKey)],
  ['wrong-firewall', signBundle({ ...bundle, firewall: 'core' }, privateKey)],
  ['stale-serial', signBundle({ ...bundle, serial: 4n }, privateKey)],
])('refuses with %s (%#)', (reason, signed) => {
  expect(verifyBundle(signed, expected)).toMatchObject({ ok: false, reason });
});
