import { expect, test } from 'vitest';
import { ALLOWED, BLOCKED, expectNoGap, OPEN, running, TEN_MINUTES } from './support/alternation.js';
import { TARGETS } from './support/lab.js';
import { Traffic } from './support/traffic.js';

test.each(TARGETS)(
  '%s: 200 alternating applies leak nothing and lose nothing',
  { timeout: TEN_MINUTES },
  async (backend) => {
    const { lab, send } = await running(backend);
    const size = (await lab.kernel()).split('\n').length;
    const traffic = await Traffic.start(lab, [...ALLOWED, ...BLOCKED]);
    for (let round = 1; round <= 200; round++) {
      await lab.runs(send(round));
      if (round % 25 === 0) expect(await lab.open(1, 2, 3)).toEqual(OPEN[round % 2]);
    }
    await expectNoGap(traffic);
    expect((await lab.kernel()).split('\n')).toHaveLength(size);
  },
);
