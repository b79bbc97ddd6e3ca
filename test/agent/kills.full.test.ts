import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALLOWED, BLOCKED, expectNoGap, OPEN, QUIET, running, TEN_MINUTES } from './support/alternation.js';
import { soon } from './support/lab.js';
import { Traffic } from './support/traffic.js';

describe.each(['nftables', 'iptables-legacy'])('%s', (target) => {
  test('100 kills at random moments leave the old policy or the new, whole', { timeout: TEN_MINUTES }, async () => {
    const { lab, send } = await running(target);
    const size = (await lab.kernel()).split('\n').length;
    const timed = performance.now();
    await lab.runs(send(0));
    const applyMs = performance.now() - timed;
    const traffic = await Traffic.start(lab, [...ALLOWED, ...BLOCKED]);
    const outcomes = new Set();

    for (const [index, share] of fc.sample(fc.nat(120), { numRuns: 100, unbiased: true }).entries()) {
      const round = index + 1;
      const bundle = send(round);
      await sleep((applyMs * share) / 100);
      await lab.stop('SIGKILL');
      // A tool that outlives the agent holds the lock, and may still commit.
      await lab.sh(`flock ${lab.stateDir}/lock true`);
      const open = await lab.open(1, 2, 3);
      expect(OPEN).toContainEqual(open);
      outcomes.add(open[1] === OPEN[round % 2][1] ? 'new' : 'old');

      lab.spawnDaemon(...QUIET);
      await lab.connected();
      if (lab.controller.status.serial !== bundle.serial) lab.controller.send(bundle);
      await lab.runs(bundle);
      expect(await lab.open(1, 2, 3)).toEqual(OPEN[round % 2]);
    }
    expect(outcomes).toEqual(new Set(['old', 'new']));
    await expectNoGap(traffic);
    await soon(async () => (await lab.kernel()).split('\n').length).toBe(size);
    expect(await lab.alerts()).toEqual([]);
  });
});
