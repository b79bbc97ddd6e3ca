// The part of the demo that stays in the host's network namespace. It starts the rest outside of it, and tidies up.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { packageFile } from '../../controller/package-file.js';
import { CONSOLE_SOCKET, relay } from './relay.js';

const PACKAGE_OF = {
  nft: 'nftables',
  ip: 'iproute2',
  unshare: 'util-linux',
  nsenter: 'util-linux',
  setpriv: 'util-linux',
};
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

export async function launchDemo(checkOnly: boolean): Promise<void> {
  if (process.platform !== 'linux') throw new Error('the demo needs Linux, for its network namespaces');
  const PATH = [process.env.PATH, '/usr/sbin', '/sbin'].filter(Boolean).join(':');
  // The person's own settings must never point the demo's commands at a real controller.
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GLACIS_'))),
    PATH,
  };
  requireTools(PATH);
  const isolation = chooseIsolation(env);

  // Only this process can listen where the person's browser is.
  const door = checkOnly ? undefined : await relay({ host: '127.0.0.1', port: 0 }, { path: CONSOLE_SOCKET });
  const port = door ? [String((door.unref().address() as AddressInfo).port)] : [];

  let stoppedBy: (typeof SIGNALS)[number] | undefined;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      stoppedBy ??= signal;
      stage.stdin.end();
    });
  }
  const dir = resolve(mkdtempSync(join(tmpdir(), 'glacis-demo-')));
  process.chdir(dir);
  // In a session of its own, Ctrl-C reaches only us. It stops in good order when its input ends, as it does if we die.
  const stage = spawn('unshare', [...isolation, process.execPath, packageFile('dist/demo.js'), dir, ...port], {
    env,
    detached: true,
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  try {
    await once(stage, 'exit');
  } finally {
    process.chdir('/');
    rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
  }
  // A check that was interrupted has not passed.
  process.exitCode = checkOnly && stoppedBy ? 128 + constants.signals[stoppedBy] : (stage.exitCode ?? 2);
}

function requireTools(PATH: string): void {
  const missing = Object.entries(PACKAGE_OF)
    .filter(([tool]) => !PATH.split(':').some((folder) => existsSync(join(folder, tool))))
    .map(([, name]) => name);
  if (missing.length === 0) return;
  throw new Error(`the demo needs some system tools. Run: sudo apt-get install ${[...new Set(missing)].join(' ')}`);
}

/** Root needs only a network namespace. Anyone else becomes root of a user namespace first. */
function chooseIsolation(env: NodeJS.ProcessEnv): string[] {
  let complaint = '';
  for (const options of [['--net'], ['--net', '--map-root-user']]) {
    if (options.length === 1 && process.getuid?.() !== 0) continue;
    const { status, stderr } = spawnSync('unshare', [...options, 'ip', 'link', 'set', 'lo', 'up'], {
      env,
      encoding: 'utf8',
    });
    if (status === 0) return options;
    complaint = stderr.trim();
  }
  throw new Error(
    `this user may not make network namespaces (${complaint}). Run the demo as root, or allow user namespaces; a container needs --privileged`,
  );
}
