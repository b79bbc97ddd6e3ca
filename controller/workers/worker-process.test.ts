import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { WorkerProcess } from './worker-process.js';

const folder = mkdtempSync(join(tmpdir(), 'glacis-worker-'));
afterAll(() => rmSync(folder, { recursive: true }));

const OBEDIENT = join(folder, 'obedient.mjs');
buildSync({
  stdin: {
    resolveDir: import.meta.dirname,
    contents: `
      import { openChannel } from './channel.js';
      const { receive, post } = openChannel();
      const kept = [];
      const jobs = {
        echo: (value) => post([value]),
        objects() { for (;;) kept.push(Array.from({ length: 1000 }, (_, n) => [n])); },
        strings() { for (;;) kept.push(new Array(5e6).fill('10.0.0.1').join(', ')); },
        signal: (name) => process.kill(process.pid, name),
        fail() { throw new Error('no such luck'); },
        async spin() { await post([process.pid]); for (;;); },
      };
      for (;;) { const [name, value] = await receive(); await jobs[name](value); }`,
  },
  outfile: OBEDIENT,
  bundle: true,
  platform: 'node',
  format: 'esm',
});

function start() {
  const worker = new WorkerProcess(OBEDIENT, 200);
  onTestFinished(() => worker.stop());
  const ask = (...job) =>
    worker.converse(job, {
      timeoutMs: 60_000,
      signal: new AbortController().signal,
      overLimit: (what) => new Error(`too much ${what}`),
      hear: async (message) => message,
    });
  return { worker, ask };
}

test('a worker takes one job after another, and maps, bytes and long texts come through whole', async () => {
  const { ask } = start();
  for (const value of [new Map([['a', new Uint8Array([1, 2]).subarray(1)]]), 2n ** 100n, 'é'.repeat(5e6)])
    expect(await ask('echo', value)).toEqual([value]);
});

test.each(['objects', 'strings'])('a heap that overflows with %s ends only the worker', async (job) => {
  const { worker, ask } = start();
  await expect(ask(job)).rejects.toThrow('too much memory');
  expect(worker.isAlive).toBe(false);
});

test('every other end of a worker has its own error', async () => {
  await expect(start().ask('fail')).rejects.toThrow(/a worker ended: .*no such luck/s);
  await expect(start().ask('signal', 'SIGKILL')).rejects.toMatchObject({ status: 503, code: 'killed' });
  await expect(start().ask('signal', 'SIGTERM')).rejects.toMatchObject({ status: 503, code: 'stopping' });
});

test('a busy worker ends when its controller is killed', async () => {
  const script = join(folder, 'parent.cjs');
  writeFileSync(
    script,
    `require('node:child_process').fork(${JSON.stringify(OBEDIENT)}).on('message', ([pid]) => console.log(String(pid))).send(['spin']);`,
  );
  const parent = spawn(process.execPath, [script], { stdio: ['ignore', 'pipe', 'inherit'] });
  const pid = Number(String((await once(parent.stdout, 'data'))[0]));
  const isRunning = () => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(OBEDIENT);
    } catch {
      return false;
    }
  };
  onTestFinished(() => void (isRunning() && process.kill(pid, 'SIGKILL')));
  expect(isRunning()).toBe(true);
  parent.kill('SIGKILL');
  await expect.poll(isRunning, { timeout: 20_000 }).toBe(false);
});
