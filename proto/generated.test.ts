import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { expect, onTestFinished, test } from 'vitest';
import { agentMessageCodec } from './messages.js';
import { fleetService } from './service.js';

test('proto/generated is what `npm run generate:proto` writes', () => {
  const folder = mkdtempSync(join(tmpdir(), 'glacis-proto-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, ['scripts/generate-proto.mjs', folder]);
  expect(readdirSync(folder)).toEqual(readdirSync('proto/generated'));
  for (const name of readdirSync(folder)) {
    expect(readFileSync(join(folder, name)).equals(readFileSync(join('proto/generated', name))), name).toBe(true);
  }
});

test('the service definition has the methods of fleet.proto', () => {
  const declared = protobuf.loadSync('proto/fleet.proto').lookupService('glacis.v1.Fleet').methodsArray;
  expect(Object.values(fleetService).map((m) => [m.path, m.requestStream, m.responseStream])).toEqual(
    declared.map((m) => [`/glacis.v1.Fleet/${m.name}`, !!m.requestStream, !!m.responseStream]),
  );
});

test('64-bit numbers cross the wire without loss', () => {
  const uint64 = fc.bigInt(0n, 2n ** 64n - 1n);
  fc.assert(
    fc.property(uint64, uint64, (packets, bytes) => {
      const message = { counters: { epoch: 'e', totals: [{ ruleId: 'r', packets, bytes }] } };
      expect(agentMessageCodec.decode(agentMessageCodec.encode(message))).toStrictEqual(message);
    }),
  );
});
