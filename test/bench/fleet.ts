// `npm run bench -- fleet [--postgres] [--agents N] [--full-plan] [--report-seconds N]`. With `--agents`, one size is measured, with no target.
import { loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { Postgres } from '../fleet/support/postgres.js';
import { Site } from '../fleet/support/site.js';
import { fleetPolicy, nameOf } from './fleet-policy.js';
import { pushTimes, Simulation, type PushTimes } from './fleet-simulation.js';

const REAL_AGENTS = 20;
const LOAD_SECONDS = 40;

const best = (runs: PushTimes[]) => runs.reduce((a, b) => (a.total <= b.total ? a : b));
const told = ({ total, rollout, cpu }: PushTimes) =>
  `${total.toFixed(2)} s, of which the rollout ${rollout.toFixed(2)} s${cpu ? ` (controller: ${cpu.toFixed(1)} s of processor)` : ''}`;

async function realAgents(database: string[]) {
  const indices = [...Array(REAL_AGENTS).keys()];
  const site = new Site(indices.map(nameOf));
  try {
    await (await site.wire()).startController(0, database);
    for (const name of site.names) await site.enrol(name, '--counter-interval', '10');
    await site.until('every agent to connect', ({ agent }) => agent.connected);
    let version = 0;
    const push = async (...options: string[]) => {
      const policy = fleetPolicy(indices, ++version, (index) => site.addressOf(nameOf(index)));
      const began = performance.now();
      return pushTimes((await site.push(policy, '--json', ...options)).stdout, began, REAL_AGENTS);
    };
    await push('--quick');
    const quick = best([await push('--quick'), await push('--quick'), await push('--quick')]);
    const full = best([await push(), await push(), await push()]);
    console.log(`${REAL_AGENTS} real agents: push --quick ${told(quick)}; with the full plan ${told(full)}`);
    return quick;
  } finally {
    await site.close();
  }
}

async function simulated(
  count: number,
  database: string[],
  { pushes = 2, loadSeconds = 0, reportSeconds = 10, fullPlan = false },
) {
  const simulation = new Simulation(count);
  try {
    await simulation.start(database);
    const runs: PushTimes[] = [];
    while (runs.length < pushes) runs.push(await simulation.push('--quick'));
    console.log(`${count} simulated agents: push --quick ${told(best(runs))}`);
    const load =
      loadSeconds > 0 ? await simulation.underLoad(Math.max(loadSeconds, reportSeconds), reportSeconds) : undefined;
    if (load) {
      const memory = `${load.megabytes.toFixed(0)} MB (${load.peakMegabytes.toFixed(0)} MB at most, while compiling)`;
      console.log(
        `  reporting: status p99 ${load.p99.toFixed(0)} ms; controller ${memory}, ${(load.busy * 100).toFixed(0)}% of a processor; ${load.drops} broken streams; totals exact`,
      );
    }
    if (fullPlan) console.log(`  with the full plan: ${told(await simulation.push())}`);
    return { ...best(runs), ...load };
  } finally {
    await simulation.close();
  }
}

export async function run(args: string[]): Promise<boolean> {
  const flag = { type: 'boolean' } as const;
  const text = { type: 'string' } as const;
  const options = { postgres: flag, 'full-plan': flag, agents: text, 'report-seconds': text };
  const { values } = parseArgs({ args, options });
  console.log(`Load average at the start: ${loadavg()[0].toFixed(1)}`);
  const postgres = values.postgres ? await Postgres.start(true) : undefined;
  const database = async () => (postgres ? ['--database', await postgres.newDatabase()] : []);
  const loaded = { loadSeconds: LOAD_SECONDS, fullPlan: values['full-plan'] };
  try {
    if (values.agents)
      return Boolean(
        await simulated(Number(values.agents), await database(), {
          ...loaded,
          reportSeconds: Number(values['report-seconds'] ?? 10),
          pushes: 1,
        }),
      );
    const real = await realAgents(await database());
    const hundred = await simulated(100, await database(), {});
    const thousand = await simulated(1000, await database(), loaded);
    const targets = [
      ['20 real agents, from push to all confirmed (s)', real.total, 3],
      ['1,000 simulated agents, from push to all confirmed (s)', thousand.total, 15],
      ['That, as a multiple of the time for 100', thousand.total / hundred.total, 12],
      ["The controller's memory while they report (MB)", thousand.megabytes!, 1000],
      ['The p99 of the status API while they report (ms)', thousand.p99!, 200],
    ] as const;
    for (const [what, value, limit] of targets)
      console.log(`${value < limit ? 'met   ' : 'MISSED'} ${what}: ${value.toFixed(1)}, target under ${limit}`);
    return targets.every(([, value, limit]) => value < limit);
  } finally {
    await postgres?.remove();
  }
}
