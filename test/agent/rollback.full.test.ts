import { describe, expect, test } from 'vitest';
import { Lab, soon, TARGETS } from './support/lab.js';
import { ADDRESS, allow, gateway, LOCK_OUT } from './support/policy.js';

const GOOD = gateway([allow(1)]);
const BAD = gateway([LOCK_OUT, allow(2)], { routes: [{ dst: '203.0.113.0/24', via: ADDRESS.server }] });

/** Leaves the agent with a bundle that it cannot confirm. */
async function lockedOut(target, confirmWithin) {
  const lab = await Lab.create(target);
  await lab.join('--confirm-within', confirmWithin);
  const good = await lab.push(GOOD);
  const bad = lab.controller.send(lab.sign(BAD));
  await soon(() => lab.controller.status.serial).toBe(bad.serial);
  return { lab, good };
}

async function reportsRollback(lab, good) {
  await lab.start();
  await soon(() => lab.controller.status).toMatchObject({ serial: good.serial, refusal: { reason: 'rolled-back' } });
}

describe.each(TARGETS)('%s', (target) => {
  test('a lock-out is undone though the agent is killed and stays dead', async () => {
    const { lab, good } = await lockedOut(target, '4');
    await lab.stop('SIGKILL');
    await soon(() => lab.open(1, 2)).toEqual([1]);
    await reportsRollback(lab, good);
    expect(await lab.sh('ip route show 203.0.113.0/24')).toBe('');
  });

  test.each(['restore', 'run'])('after a reboot, %s loads the last confirmed bundle', async (command) => {
    const { lab, good } = await lockedOut(target, '1h');
    await lab.reboot();
    if (command === 'restore') expect(await lab.agent('restore')).toMatchObject({ status: 0 });
    else await lab.start();
    expect(await lab.open(1, 2)).toEqual([1]);
    if (command === 'run') await lab.stop();
    await reportsRollback(lab, good);
    expect(lab.controller.status.drift.repairs).toBe(0n);
  });

  test('a person who applies a policy must confirm it in time', async () => {
    const lab = await Lab.create(target);
    const untouched = await lab.kernel();
    await lab.apply(GOOD, '--confirm-within', '0.5');
    await soon(() => lab.kernel()).toBe(untouched);

    expect((await lab.apply(GOOD, '--confirm-within', '1h')).stdout).toContain('glacis-agent confirm');
    expect(await lab.agent('status')).toMatchObject({ status: 1, stdout: expect.stringContaining('NOT CONFIRMED') });
    expect(await lab.agent('confirm')).toMatchObject({ status: 0 });
    await lab.apply(BAD, '--confirm-within', '0.5');
    await soon(() => lab.open(1, 2)).toEqual([1]);
    expect(await lab.agent('confirm')).toMatchObject({ status: 1, stdout: expect.stringContaining('Too late') });
  });

  test('a controller that vanishes with no FIN or RST is noticed, and found again', async () => {
    const lab = await Lab.create(target);
    const { controller } = await lab.join('--check-interval', '5', '--counter-interval', '5');
    await lab.push(GOOD);
    const { streams } = controller;
    await lab.partition(true);
    await expect
      .poll(async () => (await lab.status()).controller.connected, { timeout: 60_000, interval: 1000 })
      .toBe(false);
    expect(await lab.open(1, 2)).toEqual([1]);
    await lab.partition(false);
    await soon(() => controller.streams).toBeGreaterThan(streams);
    await lab.connected();
    await lab.push(gateway([allow(2)]));
  });
});

test('the agent dials again at once when its own address changes', async () => {
  const lab = await Lab.create('nftables');
  await lab.join();
  await lab.fw.host.ip(`address delete ${ADDRESS.lan}/24 dev lan`, 'address add 10.0.0.77/24 dev lan');
  await soon(() => lab.controller.streams).toBe(2);
  expect(lab.log).toContain('our address has changed');
});
