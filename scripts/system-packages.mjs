// Installs Debian packages for their programs alone. The tests start their own servers, so no service may start here.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';

const POLICY = '/usr/sbin/policy-rc.d';
// If we are killed and leave it behind, it forbids nothing to anyone else.
const FORBID_OURS = '#!/bin/sh\n[ -z "$GLACIS_SETUP" ] || exit 101\n';
const UNITS = '/lib/systemd/system';

export function run(command, args, options = {}) {
  // Standard output belongs to the command that follows.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) throw new Error(`Set-up failed at: ${command} ${args.join(' ')}`);
}

/** Those that start at boot, or when their socket or timer says so. */
function enabledUnits() {
  const folder = '/etc/systemd/system';
  const links = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return links.flatMap((link) => /\.(?:wants|requires)\/(.+)$/.exec(link)?.[1] ?? []);
}

export function installPackages(names) {
  // SYSTEMD_OFFLINE holds systemctl back where the host has a policy of its own, which we leave alone.
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive', GLACIS_SETUP: '1', SYSTEMD_OFFLINE: '1' };
  const known = new Set([...enabledUnits(), ...(existsSync(UNITS) ? readdirSync(UNITS) : [])]);
  const hasPolicy = existsSync(POLICY);
  run('apt-get', ['update', '-qq']);
  if (!hasPolicy) writeFileSync(POLICY, FORBID_OURS, { mode: 0o755 });
  try {
    run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', '--no-upgrade', ...names], { env });
  } finally {
    if (!hasPolicy) rmSync(POLICY);
    const added = [...new Set(enabledUnits())].filter((unit) => !known.has(unit));
    if (added.length > 0 && existsSync('/bin/systemctl')) {
      execFileSync('systemctl', ['disable', '--quiet', ...added], { env });
      console.error(`Not started, and disabled at boot: ${added.join(', ')}.`);
    }
  }
}
