import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ExpectStatic } from 'vitest';
import { PATIENT, webPolicy } from '../support/containers.js';
import { BASE, type Docker } from '../support/docker.js';
import { run } from '../support/run.js';

export async function replicas(expect: ExpectStatic, docker: Docker) {
  // No registry has the postgres image for us, so this machine's PostgreSQL stands in, with the same settings.
  const version = Math.max(...readdirSync('/usr/lib/postgresql').map(Number));
  const start = `
      chown nobody /var/lib/postgresql/data && cd /tmp && echo "$$POSTGRES_PASSWORD" >password
      as='setpriv --reuid=nobody --regid=nogroup --clear-groups'
      $$as initdb --no-sync -U "$$POSTGRES_USER" --pwfile password -A scram-sha-256
      echo "create database $$POSTGRES_USER" | $$as postgres --single postgres
      echo 'host all all all scram-sha-256' >>"$$PGDATA/pg_hba.conf"
      exec $$as postgres -h '*' -k /tmp`;
  const database = {
    volumes: ['/usr:/usr:ro'],
    environment: { PGDATA: '/var/lib/postgresql/data', PATH: `/usr/lib/postgresql/${version}/bin:/usr/bin` },
    command: ['sh', '-ec', start],
  };
  const override = join(docker.dir, 'override.json');
  writeFileSync(override, JSON.stringify({ services: { database } }));
  const env = { ...process.env, GLACIS_HOST: 'glacis.example', POSTGRES_PASSWORD: 'a/b@c', POSTGRES_IMAGE: BASE };
  const compose = (...args: string[]) =>
    run('docker-compose', ['-p', 'fleet', '-f', 'deploy/docker/compose.yaml', '-f', override, ...args], { env });
  await compose('up', '--detach', '--no-build');

  const [one, two] = await Promise.all(['one', 'two'].map(async (name) => (await compose('ps', '-q', name)).trim()));
  const token = (await run('docker', ['exec', one, 'glacis', 'token', 'create', 'ci', '--role', 'operator'])).trim();
  const onTwo = (...args: string[]) => run('docker', ['exec', '-e', `GLACIS_TOKEN=${token}`, two, ...args]);
  await expect.poll(() => onTwo('node', '/opt/glacis/deploy/docker/health.mjs'), PATIENT).toBe('');
  const push = 'echo "$0" | glacis push /dev/stdin -m shared';
  await onTwo('sh', '-c', push, webPolicy(80, ['edge']));
  expect(await run('docker', ['exec', one, 'glacis', 'revisions'])).toContain('shared');

  await compose('kill', 'database');
  await expect
    .poll(() => onTwo('node', '/opt/glacis/deploy/docker/health.mjs').catch(() => 'ill'), PATIENT)
    .toBe('ill');
  await compose('kill');
}
