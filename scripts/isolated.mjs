// Runs a command in a private network namespace, so that no test or benchmark can reach this host's firewall.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

const asRoot = process.getuid?.() === 0 ? [] : ['--map-root-user'];
const PATH = [resolve('node_modules/.bin'), process.env.PATH, '/usr/sbin', '/sbin'].join(':');
const command = ['sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...process.argv.slice(2)];

const { status, error } = spawnSync('unshare', ['--net', ...asRoot, ...command], {
  stdio: 'inherit',
  env: { ...process.env, PATH },
});
if (error) console.error(`Cannot make a network namespace: ${error.message}`);
process.exit(status ?? 2);
