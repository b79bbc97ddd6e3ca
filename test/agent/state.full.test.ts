import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readRecord, writeRecord } from '../../agent/state/record.js';
import { Lab, soon, TARGETS } from './support/lab.js';
import { ADDRESS, allow, denyFrom, gateway } from './support/policy.js';

const FLUSH = 'nft flush ruleset';

describe.each(TARGETS)('%s', (target) => {
  test('damaged state loses no running rules, and lets no older bundle back in', async () => {
    const lab = await Lab.create(target);
    const { controller } = await lab.join();
    const old = await lab.push(gateway([allow(1)]));
    const current = await lab.push(gateway([allow(2)]));
    const plans = join(lab.stateDir, 'plans');
    const spoilState = () =>
      ['state.json', 'state.json.copy'].forEach((name) => writeFileSync(join(lab.stateDir, name), '{"form'));
    // The checksum is right, so only the signature can show the change.
    const alterBundle = async () => {
      const path = join(plans, readdirSync(plans)[0]);
      const { data, blob } = await readRecord(path);
      await writeRecord(path, data, Buffer.from(blob.toString('latin1').replace('dport 2', 'dport 1'), 'latin1'));
    };

    for (const damage of [spoilState, alterBundle, () => [spoilState(), rmSync(plans, { recursive: true })]]) {
      await lab.stop();
      await damage();
      await lab.start();
      await lab.connected();
      expect(controller.status.alerts).toContainEqual(expect.objectContaining({ kind: 'state-corrupt' }));
      const sentAt = BigInt(Date.now());
      controller.send(old);
      await soon(() => controller.status.refusal?.atMs >= sentAt && controller.status.refusal.reason).toBe(
        'stale-serial',
      );
      expect(await lab.open(1, 2)).toEqual([2]);
      await lab.runs(controller.send(current));
    }
    await lab.push(gateway([allow(3)]));
    expect(controller.status.alerts).toEqual([]);
  });

  test('on a full disk the rules stay, are repaired and refreshed, and a bundle waits for room', async () => {
    const lab = await Lab.create(target);
    mkdirSync(lab.stateDir);
    const mount = `mount -t tmpfs -o size=1m none ${lab.stateDir} && echo ready && exec cat`;
    const holder = lab.fw.host.spawn(['unshare', '--mount', 'sh', '-c', mount]);
    await new Promise((resolve) => holder.stdout.once('data', resolve));
    lab.wrapper = ['nsenter', '--target', String(holder.pid), '--mount'];
    lab.stateDir = `/proc/${holder.pid}/root${lab.stateDir}`;
    const policy = (port) => gateway([denyFrom('table:list.txt'), allow(port)]);
    lab.write('list.txt', '192.0.2.1');
    const { controller } = await lab.join();
    await lab.push(policy(1));

    await lab.stop();
    expect(() => writeFileSync(join(lab.stateDir, 'filler'), Buffer.alloc(2 ** 21))).toThrow(/ENOSPC/);
    await lab.start();
    await lab.connected();
    const waiting = controller.send(lab.sign(policy(2)));
    await soon(() => controller.status.refusal?.detail).toMatch(/no space/);
    await lab.sh(FLUSH);
    await soon(() => controller.status.drift.repairs).toBe(1n);
    lab.write('list.txt', ADDRESS.neighbour);
    await soon(() => lab.passes(1, ADDRESS.neighbour)).toBe(false);
    expect(await lab.open(1, 2)).toEqual([1]);
    expect(await lab.alerts()).toContain('state-unwritable');

    rmSync(join(lab.stateDir, 'filler'));
    await lab.runs(waiting);
    expect(await lab.open(1, 2)).toEqual([2]);
    await soon(() => lab.alerts()).toEqual([]);
  });
});

test('changing target or back end removes the old rules, and the counters go on', async () => {
  const lab = await Lab.create('nftables');
  lab.write('list.txt', ADDRESS.neighbour);
  const holders = async () =>
    (
      await lab.sh('nft list tables; iptables-nft-save; iptables-legacy-save | sed s/GLACIS/LEGACY/g; ipset list -n')
    ).match(/inet glacis|GLACIS|LEGACY|glacis_switch/g);
  const steps = [
    [['--target', 'nftables'], ['inet glacis']],
    [
      ['--target', 'iptables', '--iptables-backend', 'nft'],
      ['GLACIS', 'glacis_switch'],
    ],
    [
      ['--target', 'iptables', '--iptables-backend', 'legacy'],
      ['LEGACY', 'glacis_switch'],
    ],
    [['--target', 'nftables'], ['inet glacis']],
  ];
  for (const [flags, expected] of steps) {
    await lab.apply(gateway([denyFrom('table:list.txt'), allow(1)]), ...flags);
    expect([...new Set(await holders())]).toEqual(expected);
    expect([await lab.open(1, 2), await lab.passes(1, ADDRESS.neighbour)]).toEqual([[1], false]);
  }
  const { counters } = JSON.parse((await lab.agent('status', '--json')).stdout);
  expect(counters.find(({ ruleId }) => ruleId === 'allow-1').packets).toBe(String(steps.length));
});
