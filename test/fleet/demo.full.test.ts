import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from './support/controller.js';

const PATIENT = { timeout: 150_000, interval: 100 };
const NOBODY = 65534;

/** Starts the demo in its own process group, as a shell would, with a temporary folder that marks its processes. */
function startDemo(
  args: string[],
  { root = process.cwd(), node = process.execPath, uid = undefined as number | undefined } = {},
) {
  const tmp = scratch();
  chmodSync(tmp, 0o777);
  const options = {
    env: { ...process.env, TMPDIR: tmp, GLACIS_URL: 'https://127.0.0.1:1', NO_COLOR: '1', FORCE_COLOR: '0' },
    uid,
    gid: uid,
    cwd: tmp,
  };
  const child = spawn(node, [join(root, 'dist/glacis.js'), 'demo', ...args], { ...options, detached: true });
  onTestFinished(() => void child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const closed = once(child, 'close');

  const isOurs = (pid: string) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'latin1').includes(`TMPDIR=${tmp}\0`);
    } catch {
      return false;
    }
  };
  const leftovers = () => [
    ...readdirSync(tmp),
    ...readdirSync('/proc').filter((name) => /^\d+$/.test(name) && isOurs(name)),
  ];
  return {
    child,
    options,
    closed,
    leftovers,
    output: () => output,
    ctrlC: () => process.kill(-child.pid!, 'SIGINT'),
    async prints(text: string) {
      await expect.poll(() => output.includes(text) || child.exitCode !== null, PATIENT).toBe(true);
      expect(output).toContain(text);
    },
    leavesNothing: () => expect.poll(leftovers, { timeout: 20_000 }).toEqual([]),
  };
}

/** A copy of the package and of Node that any user can run. */
function forNobody() {
  const root = scratch();
  chmodSync(root, 0o755);
  mkdirSync(join(root, 'bin'));
  cpSync(process.execPath, join(root, 'bin/node'));
  execFileSync('cp', ['-r', 'package.json', 'dist', 'examples', 'node_modules', root]);
  execFileSync('chmod', ['-R', 'a+rX', root]);
  return { root, node: join(root, 'bin/node'), uid: NOBODY };
}

/** False in a user namespace, where these tests already run without real root and no second user exists. */
const realRoot = /^\s*0\s+0\s+\d{5,}/.test(readFileSync('/proc/self/uid_map', 'utf8'));
const ownNetwork = () =>
  execFileSync('sh', ['-c', 'nft list ruleset; ip address; ip route; cat /proc/sys/net/ipv4/ip_forward']).toString();

test(
  '--once checks every step, and leaves the network that it started in as it was',
  { timeout: 200_000 },
  async () => {
    const before = ownNetwork();
    const demo = startDemo(['--once']);
    expect(await demo.closed, demo.output()).toEqual([0, null]);
    for (const seen of [/Allowed/, /Blocked/, /Translated/, /\[shop_traffic\]/, /All \d+ checks passed/])
      expect(demo.output()).toMatch(seen);
    expect(demo.output()).not.toMatch(/warning|error/i);
    expect(demo.leftovers()).toEqual([]);
    expect(ownNetwork()).toBe(before);
  },
);

test(
  'without root it keeps running, each command that it suggests works, and Ctrl-C leaves nothing',
  { timeout: 200_000 },
  async () => {
    const demo = startDemo([], realRoot ? forNobody() : {});
    await demo.prints('Press Ctrl-C');
    const [cd, ...commands] = demo
      .output()
      .split('still running')[1]
      .match(/^ {3}\S.*$/gm)!;
    const run = (command: string) =>
      execFileSync('sh', ['-c', `${cd}\n${command}`], { ...demo.options, encoding: 'utf8' });
    expect(commands.length).toBeGreaterThan(8);
    let printed = '';
    // No person types the next command before the agent has seen the edit.
    for (const command of commands) printed += await vi.waitFor(() => run(command), { timeout: 20_000 });
    expect(printed).toContain('sees 198.51.100.200');
    expect(printed).toContain('table inet glacis');

    const lingering = spawn('sh', ['-c', `${cd}\nexec ./on laptop sh -c 'echo in; exec sleep 1000'`], demo.options);
    await once(lingering.stdout, 'data');
    demo.ctrlC();
    expect(await demo.closed, demo.output()).toEqual([0, null]);
    await demo.leavesNothing();
  },
);

test.each([
  ['Glacis demo', 'SIGINT', [130, null]],
  ['admin token and database', 'SIGINT', [130, null]],
  ['over mutual TLS', 'SIGKILL', [null, 'SIGKILL']],
] as const)('stopped at "%s" by %s, it has not passed and leaves nothing', async (moment, signal, ending) => {
  const demo = startDemo(['--once']);
  await demo.prints(moment);
  process.kill(-demo.child.pid!, signal);
  expect(await demo.closed).toEqual(ending);
  expect(demo.output()).not.toMatch(/error|checks passed/);
  await demo.leavesNothing();
});
