// Makes a fresh clone ready to run: system tools, npm packages, the build. It runs before any package is installed.
// --tests adds what `npm test` needs, and --full what `npm run test:full` needs. --system stops after the system tools.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, run } from './system-packages.mjs';
import { downloadForTests } from './test-downloads.mjs';

const PACKAGE_OF = { nft: 'nftables', iptables: 'iptables', ipset: 'ipset', ip: 'iproute2', unshare: 'util-linux' };
const TEST_PACKAGE_OF = {
  python3: 'python3',
  conntrack: 'conntrack',
  pg_ctlcluster: 'postgresql',
  promtool: 'prometheus',
  sshd: 'openssh-server',
  'ssh-agent': 'openssh-client',
  sudo: 'sudo',
};
const FULL_TEST_PACKAGE_OF = {
  chromium: 'chromium',
  git: 'git',
  fwb_pf: 'fwbuilder',
  dockerd: 'docker.io',
  'docker-compose': 'docker-compose',
  mmdebstrap: 'mmdebstrap',
};
const STAMP = 'node_modules/.glacis-lock';

const flags = process.argv.slice(2);

function installSystemTools(packageOf) {
  const folders = [...(process.env.PATH ?? '').split(':'), '/usr/sbin', '/sbin'];
  const missing = Object.entries(packageOf)
    .filter(([tool]) => !folders.some((folder) => existsSync(join(folder, tool))))
    .map(([, name]) => name);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) {
    const command = ['sudo', process.execPath, 'scripts/setup.mjs', '--system', ...flags].join(' ');
    throw new Error(
      `These Debian packages are missing: ${missing.join(' ')}. Run this, then try again:\n\n  ${command}\n`,
    );
  }
  console.error(`Installing ${missing.join(', ')} with apt-get.`);
  installPackages(missing);
}

function installNpmPackages() {
  const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === wanted) return;
  console.error('Installing npm packages.');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
  writeFileSync(STAMP, wanted);
}

try {
  const isFull = flags.includes('--full');
  const isForTests = isFull || flags.includes('--tests');
  installSystemTools({ ...PACKAGE_OF, ...(isForTests && TEST_PACKAGE_OF), ...(isFull && FULL_TEST_PACKAGE_OF) });
  if (!flags.includes('--system')) {
    installNpmPackages();
    run(process.execPath, ['scripts/build.mjs']);
    if (isFull) await downloadForTests();
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
