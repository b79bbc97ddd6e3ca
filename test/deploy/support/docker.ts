import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { waitFor } from '../../../cli/demo/service.js';
import { attempt, downloaded, run } from './run.js';

export const BASE = 'glacis-test-base';
const CGROUPS = '/sys/fs/cgroup';

// What dockerd and containerd write at fixed paths stays in memory too, and so goes with the mount namespace.
const START = `
  dir=$1 && shift
  mkdir "$dir/data"
  for folder in "$dir/data" /run /etc/docker /opt; do [ ! -d "$folder" ] || mount -t tmpfs tmpfs "$folder"; done
  ip link set lo up
  exec dockerd --config-file "$dir/daemon.json" --host "unix://$dir/docker.sock" --pidfile "$dir/docker.pid" \\
    --data-root "$dir/data" --exec-root "$dir/exec" "$@"`;

/** A Docker engine of our own, in private network, mount and process namespaces. It reaches no registry. */
export class Docker {
  private constructor(
    readonly dir: string,
    private readonly daemon: ChildProcess,
  ) {}

  /** Points this process's `docker`, Compose and Testcontainers at it, and gives it the image {@link BASE}. */
  static async start() {
    const image = downloaded('base-image.tar');
    const dir = mkdtempSync(join(tmpdir(), 'glacis-docker-'));
    const settings = { 'cgroup-parent': `/${basename(dir)}`, 'exec-opts': ['native.cgroupdriver=cgroupfs'] };
    writeFileSync(join(dir, 'daemon.json'), JSON.stringify(settings));
    for (const name of Object.keys(process.env)) if (/^(DOCKER|COMPOSE)_/.test(name)) delete process.env[name];
    Object.assign(process.env, {
      DOCKER_HOST: `unix://${dir}/docker.sock`,
      DOCKER_CONFIG: dir,
      DOCKER_BUILDKIT: '0',
      TESTCONTAINERS_RYUK_DISABLED: 'true',
      TESTCONTAINERS_HOST_OVERRIDE: 'localhost',
    });

    const log = join(dir, 'dockerd.log');
    const isolation = ['--net', '--mount', '--pid', '--fork', '--mount-proc', '--kill-child'];
    const daemon = spawn('setpriv', ['--pdeathsig', 'KILL', 'unshare', ...isolation, 'sh', '-ec', START, 'sh', dir], {
      stdio: ['ignore', 'ignore', openSync(log, 'w')],
    });
    const docker = new Docker(dir, daemon);
    try {
      await waitFor('dockerd', async () => {
        if (daemon.exitCode !== null) throw new Error(`dockerd stopped:\n${readFileSync(log, 'utf8')}`);
        return (await attempt('docker', ['version'])).status === 0;
      });
      await run('docker', ['import', '--change', 'ENV PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin', image, BASE]);
    } catch (error) {
      await docker.stop();
      throw error;
    }
    return docker;
  }

  /** The end of the process namespace ends every container. */
  async stop() {
    if (this.daemon.kill('SIGKILL')) await once(this.daemon, 'exit');
    const cgroups = ['', ...readdirSync(CGROUPS)].map((hierarchy) => join(CGROUPS, hierarchy, basename(this.dir)));
    await waitFor('the containers to end', () => cgroups.every(removeCgroup));
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 10 });
  }
}

function removeCgroup(path: string) {
  try {
    for (const entry of readdirSync(path, { withFileTypes: true }))
      if (entry.isDirectory()) removeCgroup(join(path, entry.name));
    rmdirSync(path);
  } catch {
    // It is gone, or its processes are still ending.
  }
  return !existsSync(path);
}
