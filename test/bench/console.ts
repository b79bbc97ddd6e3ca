// What scrolling and searching cost the browser's main thread, in a long list beside a short one.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { GLACIS } from '../../cli/demo/fleet.js';
import { launchChromium } from '../browser/support/chromium.js';
import { largePolicy } from './console-policy.js';

const FRAMES = 60;
const PIXELS_A_FRAME = 40;
const ROUNDS = 3;
const MAX_RATIO = 2;
const FRAME_MS = 1000 / 60;

/** Processor time, which other work on the machine does not swell. The best of some rounds counts. */
async function cost(page: Page, work: () => Promise<unknown>) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const used = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value;
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const before = await used();
    await work();
    best = Math.min(best, ((await used()) - before) * 1000);
  }
  await session.detach();
  return best;
}

async function measure(page: Page, url: string, search: string) {
  await page.goto(url);
  await page.getByRole('row').nth(10).waitFor();
  await page.locator('.spinner').waitFor({ state: 'detached' });
  const scroll = `(async () => {
    const table = document.querySelector('.table');
    for (let frame = 0; frame < ${FRAMES}; frame++) {
      table.scrollTop = frame * ${PIXELS_A_FRAME};
      await new Promise(requestAnimationFrame);
    }
  })()`;
  const frame = (await cost(page, () => page.evaluate(scroll))) / FRAMES;
  const find = async () => {
    for (const text of [search, '']) {
      await page.getByRole('searchbox').fill(text);
      await page
        .locator('[role=row]')
        .nth(15)
        .waitFor({ state: text ? 'detached' : 'attached' });
    }
  };
  return { frame, search: (await cost(page, find)) / 2 };
}

export async function run() {
  const dir = mkdtempSync(join(tmpdir(), 'glacis-bench-'));
  const data = ['--data-dir', join(dir, 'data')];
  const controller = spawn(GLACIS[0], [GLACIS[1], 'controller', ...data, '--agent-listen', '127.0.0.1:7443']);
  const browser = await launchChromium();
  try {
    await new Promise((resolve) =>
      controller.stdout.on('data', (text) => text.includes('controller ready') && resolve(0)),
    );
    const [page, url] = [await browser.newPage({ viewport: { width: 1440, height: 900 } }), 'http://127.0.0.1:7480'];
    page.setDefaultTimeout(300_000);
    await page.goto(`${url}/#token=${readFileSync(join(dir, 'data/admin.token'), 'utf8').trim()}`);
    await page.getByRole('navigation').waitFor();
    const at = async (firewalls: number, rules: number) => {
      writeFileSync(join(dir, 'policy.yaml'), largePolicy(firewalls, rules));
      execFileSync(GLACIS[0], [GLACIS[1], 'push', join(dir, 'policy.yaml'), '--quick', ...data], { stdio: 'ignore' });
      return [
        await measure(page, `${url}/console/fleet`, 'core'),
        await measure(page, `${url}/console/policy?firewall=core`, '10.0.7.1'),
      ];
    };
    const [short, long] = [await at(100, 100), await at(1000, 10_000)];
    const results = ['1,000 firewalls', '10,000 rules'].map((name, index) => {
      const [{ frame, search }, base] = [long[index], short[index]];
      const isMet = frame / base.frame <= MAX_RATIO && frame < FRAME_MS;
      console.log(
        `${name}: ${frame.toFixed(1)} ms a frame, ${(frame / base.frame).toFixed(2)} times that with 100${isMet ? '' : ': MISSED'};`,
        `a search ${search.toFixed(0)} ms, against ${base.search.toFixed(0)}`,
      );
      return isMet;
    });
    return results.every(Boolean);
  } finally {
    await browser.close();
    if (controller.kill()) await once(controller, 'exit');
    rmSync(dir, { recursive: true, force: true });
  }
}
