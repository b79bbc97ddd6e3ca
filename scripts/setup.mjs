// Makes a fresh clone ready to run: system tools, npm packages, the build. It runs before any package is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_OF = { nft: 'nftables', iptables: 'iptables', ipset: 'ipset', ip: 'iproute2', unshare: 'util-linux' };
const TEST_PACKAGE_OF = {
  python3: 'python3',
  conntrack: 'conntrack',
  pg_ctlcluster: 'postgresql',
  promtool: 'prometheus',
  chromium: 'chromium',
  sshd: 'openssh-server',
  'ssh-agent': 'openssh-client',
  sudo: 'sudo',
};
const STAMP = 'node_modules/.glacis-lock';

function run(command, args, env = {}) {
  // Standard output belongs to the command that follows.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], env: { ...process.env, ...env } });
  if (status !== 0) {
    console.error(`Set-up failed at: ${command} ${args.join(' ')}`);
    process.exit(2);
  }
}

function installSystemTools(packageOf) {
  const folders = [...(process.env.PATH ?? '').split(':'), '/usr/sbin', '/sbin'];
  const missing = Object.entries(packageOf)
    .filter(([tool]) => !folders.some((folder) => existsSync(join(folder, tool))))
    .map(([, name]) => name);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) {
    console.error(
      `Some system tools are missing. Run this, then try again:\n\n  sudo apt-get install ${missing.join(' ')}\n`,
    );
    process.exit(2);
  }
  console.error(`Installing ${missing.join(', ')} with apt-get.`);
  run('apt-get', ['update', '-qq']);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing], {
    DEBIAN_FRONTEND: 'noninteractive',
  });
}

function installNpmPackages() {
  const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === wanted) return;
  console.error('Installing npm packages.');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
  writeFileSync(STAMP, wanted);
}

installSystemTools({ ...PACKAGE_OF, ...(process.argv.includes('--tests') ? TEST_PACKAGE_OF : {}) });
installNpmPackages();
run(process.execPath, ['scripts/build.mjs']);
