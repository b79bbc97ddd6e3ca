// A table of a million entries, on both Linux targets. docs/benchmarks.md describes each figure.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Agent } from '../../agent/agent.js';
import { perform } from '../../agent/control/operations.js';
import { createDriver, driverNameFor } from '../../agent/drivers/index.js';
import { SILENT } from '../../agent/problems.js';
import { addressList } from '../../compiler/address-list/index.js';
import { artifactOf, fwb } from '../support/fwb.js';
import { entries, policy } from './tables-data.js';
import { AGENT, idleMemory } from './tables-idle.js';
import { measured, median, timed } from './measure.js';

const SIZE = 1_000_000;
const LOADS = 3;
const ROUNDS = 15;
const TARGETS = ['nftables', 'iptables'];

const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;

/** With arguments, only those of `load`, `change`, `overhead` and `idle`. */
export async function run(only: string[]): Promise<boolean> {
  const dir = mkdtempSync(join(tmpdir(), 'glacis-bench-'));
  let isMet = true;
  const report = (what, figures, value, limit, unit = 'times') => {
    isMet &&= value <= limit;
    const verdict = `${value.toPrecision(3)} ${unit}, at most ${limit}`;
    console.log(`${what.padEnd(32)}${figures.padEnd(44)}${verdict.padEnd(28)}${value <= limit ? 'ok' : 'MISSED'}`);
  };
  try {
    const all = entries(0, SIZE);
    writeFileSync(join(dir, 'large.txt'), all.join('\n'));
    writeFileSync(join(dir, 'small.txt'), all.slice(0, 1000).join('\n'));
    writeFileSync(join(dir, 'empty.txt'), '# empty\n');
    for (const [name, part] of Object.entries({ load, change, overhead, idle })) {
      if (only.length === 0 || only.includes(name)) await part({ dir, all, report });
    }
    return isMet;
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

/** The whole `glacis apply` process, from the table's text, beside ipset with the same entries. */
async function load({ dir, all, report }) {
  const create = (name, family) => `create ${name} hash:net family ${family} maxelem ${2 * SIZE}\n`;
  const adds = all.map((entry) => `add peer${entry.includes(':') ? 6 : 4} ${entry}\n`).join('');
  writeFileSync(join(dir, 'peer.ipset'), create('peer4', 'inet') + create('peer6', 'inet6') + adds);
  writeFileSync(join(dir, 'policy.fwb'), fwb(policy('large.txt')));
  const runs = { peer: [], nftables: [], iptables: [] };
  for (let round = 0; round < LOADS; round++) {
    runs.peer.push(await measured(['ipset', 'restore', '-file', join(dir, 'peer.ipset')]));
    execFileSync('ipset', ['restore'], { input: 'destroy peer4\ndestroy peer6\n' });
    for (const target of TARGETS) {
      const state = ['--state-dir', join(dir, `load-${target}-${round}`)];
      runs[target].push(
        await measured([
          resolve('dist/glacis.js'),
          'apply',
          join(dir, 'policy.fwb'),
          '--firewall',
          'gw',
          '--target',
          target,
          ...state,
        ]),
      );
      const { slots, alerts } = JSON.parse(String(execFileSync(AGENT, ['status', '--json', ...state])));
      if (slots[0].entries !== SIZE || alerts.length > 0)
        throw new Error(`only ${slots[0].entries} entries were loaded`);
      execFileSync(AGENT, ['remove', ...state]);
    }
  }
  const time = (name) => median(runs[name].map((result) => result.ms));
  for (const target of TARGETS) {
    report(
      `${target}: full load`,
      `${ms(time(target))}; ipset restore ${ms(time('peer'))}`,
      time(target) / time('peer'),
      2,
    );
    report(
      `${target}: its peak memory`,
      'children included',
      Math.max(...runs[target].map(({ peakMb }) => peakMb)),
      500,
      'MB',
    );
  }
}

/** From parsed addresses to the kernel: 50 entries go and 50 come, beside loading them all. */
async function change({ all, report }) {
  for (const target of TARGETS) {
    const ruleset = { artifact: artifactOf(policy('large.txt'), target), serial: 0n };
    const contents = (round) =>
      new Map([
        [ruleset.artifact.slots[0].name, addressList([...all.slice(50 * round), ...entries(SIZE, 50 * round)])],
      ]);
    const driver = createDriver(await driverNameFor(target, undefined));
    const first = contents(0);
    const full = await timed(() => driver.install(ruleset, first));
    const times = [];
    for (let round = 1; round <= 5; round++) {
      const next = contents(round);
      times.push(await timed(() => driver.fill(ruleset, next)));
    }
    if ((await driver.audit()).length > 0) throw new Error('the kernel does not hold the changed table');
    await driver.remove([]);
    report(`${target}: 100-entry change`, `${ms(median(times))}; full load ${ms(full)}`, median(times) / full, 0.05);
  }
}

/** What a running agent does for a policy change and for a counter poll, with the table and with an empty one. */
async function overhead({ dir, report }) {
  for (const target of TARGETS) {
    const times = { 'empty.txt': { change: [], poll: [] }, 'large.txt': { change: [], poll: [] } };
    for (const table of ['empty.txt', 'large.txt', 'empty.txt']) {
      const agent = await Agent.open({ stateDir: mkdtempSync(join(dir, 'state-')), program: AGENT, log: SILENT });
      const grant = { tableBase: dir, scripts: false };
      for (let round = 0; round <= ROUNDS; round++) {
        const request = {
          policy: { firewall: 'gw', artifact: artifactOf(policy(table, round), target), grant },
          requireTables: true,
        };
        const [change, poll] = [
          await timed(() => perform({ agent }, 'apply', request)),
          await timed(() => agent.count()),
        ];
        if (round === 0) continue;
        times[table].change.push(change);
        times[table].poll.push(poll);
      }
      await perform({ agent }, 'remove', { forget: false });
      await agent.close();
    }
    for (const [part, what] of Object.entries({ change: 'policy change', poll: 'counter poll' })) {
      const [large, empty] = [median(times['large.txt'][part]), median(times['empty.txt'][part])];
      report(`${target}: ${what}`, `${ms(large)}; empty table ${ms(empty)}`, large / empty, 2);
    }
  }
}

async function idle({ dir, report }) {
  const { agentMb, bareMb } = await idleMemory(dir, 'small.txt');
  report('idle agent', `${agentMb.toFixed(0)} MB; bare Node ${bareMb.toFixed(0)} MB`, agentMb / bareMb, 2);
}
