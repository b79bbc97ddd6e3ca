import { GenericContainer, Network } from 'testcontainers';
import type { ExpectStatic } from 'vitest';
import { OPEN_PORTS, PATIENT, SERVE, shellOf, webPolicy } from '../support/containers.js';
import { BASE, type Docker } from '../support/docker.js';
import { run } from '../support/run.js';

// Without --privileged, /proc/sys is read-only, so systemd cannot change this machine's kernel. Only `net` is opened,
// which belongs to the container.
const BOOT = `
  [ -e /lib/systemd/systemd ] || { apt-get update && apt-get install -y --no-install-recommends systemd; } >/dev/null
  rm -f /usr/sbin/policy-rc.d
  systemctl mask systemd-sysctl systemd-modules-load systemd-binfmt systemd-pstore modprobe@.service getty.target timers.target
  mount --bind /proc/sys/net /proc/sys/net && mount -o remount,bind,rw /proc/sys/net
  umount -R /sys/fs/cgroup && mount -t cgroup2 cgroup2 /sys/fs/cgroup
  mount --make-rshared /
  exec /lib/systemd/systemd`;

export async function debianPackage(expect: ExpectStatic, docker: Docker) {
  for (const version of ['1', '2']) await run(process.execPath, ['scripts/build-deb.mjs', docker.dir, version]);
  const network = await new Network().start();
  const copies = ['1', '2'].map((version) => `${docker.dir}/glacis-agent_${version}_all.deb`);
  const id = (
    await run('docker', [
      ...['create', '--network', network.getName(), '--network-alias', 'host', '--user', 'root', '--no-healthcheck'],
      ...['--cap-add', 'SYS_ADMIN', '--cap-add', 'NET_ADMIN', '--cgroupns', 'private', '--tmpfs', '/run'],
      ...['--security-opt', 'apparmor=unconfined', '--env', 'container=docker', '--stop-signal', 'SIGRTMIN+3'],
      ...['--entrypoint', 'sh', 'glacis-controller', '-ec', BOOT],
    ])
  ).trim();
  for (const file of [...copies, 'scripts/system-packages.mjs']) await run('docker', ['cp', file, `${id}:/srv`]);
  const sh = async (script: string, ...args: string[]) =>
    (await run('docker', ['exec', id, 'bash', '-eo', 'pipefail', '-c', script, 'sh', ...args])).trim();
  const boot = async () => {
    await run('docker', ['restart', '-t', '60', id]);
    await expect.poll(() => sh('systemctl is-system-running --wait || true'), PATIENT).toMatch(/running|degraded/);
  };
  const show = (unit: string, property: string) => sh('systemctl show --value -p "$2" "$1"', unit, property);
  const client = await new GenericContainer(BASE).withNetwork(network).withCommand(['sleep', 'infinity']).start();
  const openPorts = () => shellOf(client)(OPEN_PORTS, 'host');
  await boot();

  // Set-up for the tests neither starts nor enables a package's service.
  await sh(`node -e 'import("/srv/system-packages.mjs").then((it) => it.installPackages(["cron"]))'`);
  expect([await show('cron', 'ActiveState'), await show('cron', 'UnitFileState')]).toEqual(['inactive', 'disabled']);

  // The image's Node is no package, so one with a link speaks for it.
  await sh(`
      mkdir -p /tmp/node/DEBIAN /tmp/node/usr/bin && ln -s /usr/local/bin/node /tmp/node/usr/bin
      printf 'Package: nodejs\\nVersion: 24\\nArchitecture: all\\nMaintainer: -\\nDescription: -\\n' >/tmp/node/DEBIAN/control
      dpkg-deb --build /tmp/node /srv/node.deb
      apt-get install -y --no-install-recommends /srv/node.deb /srv/glacis-agent_1_all.deb iptables ipset
      cp /opt/glacis/deploy/systemd/glacis-controller.service /etc/systemd/system
      echo 'GLACIS_CONTROLLER_OPTIONS="--advertise 127.0.0.1"' >/etc/default/glacis-controller
      # The image's volume is a mount point, which systemd cannot move aside for a dynamic user.
      umount /var/lib/glacis-controller && rmdir /var/lib/glacis-controller
      systemctl start glacis-controller`);
  expect(await sh('systemd-analyze verify glacis-{agent,agent-restore,controller}.service 2>&1')).toBe('');
  expect(
    await sh('dpkg-deb --fsys-tarfile /srv/*_1_all.deb | tar -xO ./usr/share/doc/glacis-agent/copyright'),
  ).toContain('includes commander');

  await expect.poll(() => sh('glacis enrol-token host | glacis-agent enrol'), PATIENT).toContain('connecting');
  // A rollout does not wait for an agent of which the controller has not heard yet.
  const connected = async (state: string) => {
    await expect.poll(() => sh('glacis-agent status || true'), PATIENT).toContain('; connected');
    await expect.poll(() => sh('glacis status host || true'), PATIENT).toContain(state);
  };
  await connected('no-policy');
  await sh(SERVE);
  const push = (port: number, target: string) =>
    sh('echo "$1" | glacis push /dev/stdin --target $2', webPolicy(port, ['host'], '{ forwarding: false }'), target);
  await push(80, 'nftables');
  expect([await openPorts(), await sh('cat /proc/sys/net/ipv4/ip_forward')]).toEqual(['80', '0']);
  const pid = await show('glacis-agent', 'MainPID');
  expect(await sh(`grep CapEff /proc/${pid}/status`)).toMatch(/\t0+3000$/);

  await sh(`
      echo 'GLACIS_AGENT_OPTIONS="--iptables-backend legacy"' >>/etc/default/glacis-agent
      apt-get install -y /srv/glacis-agent_2_all.deb`);
  expect(await show('glacis-agent', 'MainPID')).not.toBe(pid);
  expect(await openPorts()).toBe('80');
  await connected('in-sync');
  await push(81, 'iptables');
  expect(await sh('systemctl reload glacis-agent; iptables-legacy-save')).toContain('GLACIS-');

  await sh('systemctl kill --signal KILL glacis-agent');
  await expect.poll(() => show('glacis-agent', 'NRestarts'), PATIENT).toBe('1');

  // With no agent and no controller, only the boot unit can bring the rules back.
  await sh('systemctl mask glacis-agent');
  await boot();
  await sh(SERVE);
  expect(await openPorts()).toBe('81');
  const [restored, networkMayStart] = await Promise.all(
    ['glacis-agent-restore', 'network-pre.target'].map((unit) => show(unit, 'ActiveEnterTimestampMonotonic')),
  );
  expect(Number(restored)).toBeGreaterThan(0);
  expect(Number(networkMayStart)).toBeGreaterThanOrEqual(Number(restored));

  expect(await sh('systemctl unmask glacis-agent; apt-get remove -y glacis-agent 2>&1')).toContain('stay in force');
  expect(await openPorts()).toBe('81');
  await sh('test -s /var/lib/glacis-agent/identity.json; apt-get purge -y glacis-agent');
  expect(await sh("find /etc /usr/bin /usr/lib/systemd /var/lib -name 'glacis-agent*'")).toBe('');
}
