import { execFile, fork, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { GLACIS } from '../../cli/demo/fleet.js';
import { waitFor } from '../../cli/demo/service.js';
import { fleetPolicy, nameOf } from './fleet-policy.js';
import { cpuSecondsOf, memoryOf, withPeak } from './measure.js';

const API = 'http://127.0.0.1:7480/api/v1';
const AGENTS_IN_A_PROCESS = 2500;

export interface PushTimes {
  /** From the start of `glacis push` to its exit. */
  readonly total: number;
  /** From the first bundle to the last confirmation, by the controller's own record. */
  readonly rollout: number;
  /** The controller's processor time, which other work on the machine does not swell. */
  readonly cpu?: number;
}

/** Reads the result of `glacis push --json`, which must have reached every firewall. */
export function pushTimes(stdout: string, began: number, count: number): PushTimes {
  const total = (performance.now() - began) / 1000;
  const { rollout, firewalls, plan } = JSON.parse(stdout);
  const confirmed = firewalls.filter(({ state }) => state === 'confirmed').length;
  if (confirmed !== count) throw new Error(`${confirmed} of ${count} confirmed: ${JSON.stringify(rollout)}`);
  if (plan.groups.some(({ access }) => access.verdict !== 'proved')) throw new Error('a lock-out proof did not run');
  return { total, rollout: (Date.parse(rollout.finishedAt) - Date.parse(rollout.createdAt)) / 1000 };
}

/** A real controller process, and processes of simulated agents beside it. */
export class Simulation {
  private peakMegabytes = 0;
  private readonly dir = mkdtempSync(join(tmpdir(), 'glacis-bench-'));
  private readonly crowds: ChildProcess[] = [];
  private controller!: ChildProcess;
  private token = '';
  private version = 0;

  constructor(private readonly count: number) {}

  async start(options: string[]) {
    const [dataDir, log] = [join(this.dir, 'data'), join(this.dir, 'log')];
    const args = [
      'controller',
      '--data-dir',
      dataDir,
      '--agent-listen',
      '127.0.0.1:7443',
      '--rate-limit',
      '100000',
      ...options,
    ];
    this.controller = spawn(GLACIS[0], [GLACIS[1], ...args], { stdio: ['ignore', openSync(log, 'w'), 'inherit'] });
    await waitFor('the controller', () => readFileSync(log, 'utf8').includes('controller ready'));
    this.token = readFileSync(join(dataDir, 'admin.token'), 'utf8').trim();

    for (let first = 0; first < this.count; first += AGENTS_IN_A_PROCESS) {
      const tokens: [number, string][] = [];
      for (let index = first; index < Math.min(this.count, first + AGENTS_IN_A_PROCESS); index++)
        tokens.push([index, (await this.call('/enrolment-tokens', { firewall: nameOf(index) })).token]);
      this.crowds.push(fork(new URL('fleet-agents.ts', import.meta.url)));
      await this.ask(this.crowds.at(-1)!, 'enrol', tokens);
    }
    await waitFor(
      'the last agent',
      () => this.call(`/firewalls/${nameOf(this.count - 1)}`),
      ({ agent }) => agent.connected,
    );
  }

  /** Changes a rule on every firewall, with the real command. */
  async push(...options: string[]): Promise<PushTimes> {
    const file = join(this.dir, 'fleet.yaml');
    writeFileSync(file, fleetPolicy([...Array(this.count).keys()], ++this.version));
    const args = [
      GLACIS[1],
      'push',
      file,
      '--json',
      '--timeout',
      '10m',
      '--data-dir',
      join(this.dir, 'data'),
      ...options,
    ];
    const [began, cpu] = [performance.now(), cpuSecondsOf(this.controller.pid)];
    const push = () => promisify(execFile)(GLACIS[0], args, { maxBuffer: 2 ** 29 });
    const [{ stdout }, peak] = await withPeak(this.controller.pid, push);
    this.peakMegabytes = Math.max(this.peakMegabytes, peak);
    return { ...pushTimes(stdout, began, this.count), cpu: cpuSecondsOf(this.controller.pid) - cpu };
  }

  /** Every agent reports 100 counters at an interval, while one client asks for pages of the fleet's status. */
  async underLoad(seconds: number, reportSeconds: number) {
    const cpu = cpuSecondsOf(this.controller.pid);
    await Promise.all(this.crowds.map((crowd) => this.ask(crowd, 'startCounting', reportSeconds * 1000)));
    const times: number[] = [];
    let [after, megabytes] = ['', 0];
    for (const end = performance.now() + seconds * 1000; performance.now() < end; await sleep(50)) {
      const began = performance.now();
      const { next } = await this.call(`/firewalls?after=${after}`);
      times.push(performance.now() - began);
      [after, megabytes] = [next ?? '', Math.max(megabytes, memoryOf(this.controller.pid, 'VmRSS'))];
    }
    const busy = (cpuSecondsOf(this.controller.pid) - cpu) / seconds;
    const sent = await Promise.all(this.crowds.map((crowd) => this.ask(crowd, 'stopCounting')));
    const sum = (name: string) => sent.reduce((total, each) => total + each[name], 0);
    const stored = async () => Number((await this.call('/rules?rule=changing')).items[0].packets);
    await waitFor('every report to be stored', stored, (packets) => packets === sum('packets'));
    times.sort((a, b) => a - b);
    return {
      p99: times[Math.ceil(times.length * 0.99) - 1],
      busy,
      megabytes,
      peakMegabytes: this.peakMegabytes,
      drops: sum('drops'),
    };
  }

  async close() {
    const running = [...this.crowds, this.controller].filter((child) => child?.kill('SIGKILL'));
    await Promise.all(running.map((child) => once(child, 'exit')));
    rmSync(this.dir, { recursive: true, force: true });
  }

  private async ask(crowd: ChildProcess, ...command: unknown[]) {
    crowd.send(command);
    const [answer] = await Promise.race([once(crowd, 'message'), once(crowd, 'exit')]);
    if (typeof answer !== 'object' || !answer) throw new Error('the simulated agents have stopped');
    return answer.result;
  }

  private async call(path: string, body?: object) {
    const headers = { authorization: `Bearer ${this.token}`, 'content-type': 'application/json' };
    const response = await fetch(API + path, { headers, method: body ? 'POST' : 'GET', body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  }
}
