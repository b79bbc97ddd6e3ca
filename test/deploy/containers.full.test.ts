// One file, so that the three share a Docker engine and its images.
import { beforeAll, describe, test } from 'vitest';
import { replicas } from './containers/compose.js';
import { fleet } from './containers/fleet.js';
import { debianPackage } from './containers/systemd.js';
import { BASE, Docker } from './support/docker.js';
import { run } from './support/run.js';

const SLOW = 600_000;
let docker: Docker;

beforeAll(async () => {
  docker = await Docker.start();
  return () => docker.stop();
}, SLOW);

beforeAll(async () => {
  for (const target of ['agent', 'controller'])
    await run('docker', ['build', '--build-arg', `BASE=${BASE}`, '--target', target, '-t', `glacis-${target}`, '.']);
}, SLOW);

describe.concurrent('in containers', { timeout: SLOW }, () => {
  test('the images make a fleet that filters, counts, and outlasts a restart of each container', ({ expect }) =>
    fleet(expect));

  test('the Compose file runs two replicas on one database', ({ expect }) => replicas(expect, docker));

  test('under systemd, the Debian package installs, restores at boot, upgrades and is removed', ({ expect }) =>
    debianPackage(expect, docker));
});
