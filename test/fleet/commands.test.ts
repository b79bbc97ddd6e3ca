import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Keys } from '../../controller/keys/keys.js';
import { blockListCodec } from '../../proto/index.js';
import { scratch, testController } from './support/controller.js';
import { COMPANY, webFleet, withBrokenRule, withRule } from './support/policies.js';
import { PATIENT, ScriptedAgent } from './support/scripted-agent.js';
import { scriptedFleet } from './support/scripted-fleet.js';

function commandLine(env: object) {
  const cwd = scratch();
  const save = (name: string, content: string | Buffer) => (writeFileSync(join(cwd, name), content), name);
  const glacis = (...args: string[]) =>
    new Promise<{ status: unknown; stdout: string; stderr: string }>((done) =>
      execFile(process.execPath, [resolve('dist/glacis.js'), ...args], { cwd, env }, (error, stdout, stderr) =>
        done({ status: error?.code ?? 0, stdout, stderr }),
      ),
    );
  return { glacis, save };
}

test('push waits for the agents, and push and status say which firewall is broken', async () => {
  const controller = await testController();
  const { glacis, save } = commandLine({ GLACIS_DATA_DIR: controller.dataDir });
  const stream = (await ScriptedAgent.enrol((await glacis('enrol-token', 'office')).stdout)).connect();
  await ScriptedAgent.enrol(await controller.token('edge'));
  await expect.poll(async () => (await controller.firewall('office')).state, PATIENT).toBe('no-policy');

  const pushing = glacis('push', save('p.fwb', COMPANY), '--target', 'nftables', '-m', 'first');
  stream.report((await stream.nextBundle()).running);
  expect(await pushing).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(
      [
        'Stored p.fwb as revision 1.',
        'FIREWALL  WAVE  RESULT',
        'edge         1  offline; catches up when it connects',
        'office       1  applied and confirmed',
        'shop         1  no agent yet: see `glacis enrol-token`',
        'Rollout 1 is complete.',
      ].join('\n'),
    ),
  });

  save('p.fwb', withBrokenRule('edge-shop', withRule('office-git', true)));
  const broken = await glacis('push', 'p.fwb', '--target', 'nftables', '--timeout', '1', '--on-failure', 'pause');
  expect(broken).toMatchObject({ status: 2, stderr: expect.stringMatching(/^p\.fwb:\d+: error: .*missing/m) });
  expect(broken.stdout).toMatch(
    /office: new rules.*\n +Newly allowed:[^]*edge: does not compile[^]*office .* did not confirm in time.*\nRollout 2 is paused/,
  );
  const status = await glacis('status');
  expect(status).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/edge +error +revision 2 does not compile, so it keeps revision 1/),
  });
  expect(status.stdout).toMatch(/office +pending +1 \(wants 2\)/);

  expect((await glacis('revisions')).stdout).toMatch(/2 .* p\.fwb\n +1 .* admin +p\.fwb +first\n$/);
  expect((await glacis('revisions', '1', '--policy')).stdout).toBe(COMPANY);
  expect(await glacis('reload')).toMatchObject({
    status: 1,
    stdout: 'office  asked to reload\nedge    not connected\n',
  });
});

test('what an agent says stays text in a terminal, and big numbers stay exact', async () => {
  const controller = await testController();
  const { glacis } = commandLine({ GLACIS_DATA_DIR: controller.dataDir });
  const nasty = 'a\x1b[2J\x9b\r\n\u202eb';
  const stream = (await ScriptedAgent.enrol(await controller.token('fw'))).connect({
    hostname: nasty,
    alerts: [{ kind: nasty, subject: nasty, detail: nasty, sinceMs: 1n }],
  });
  stream.count('e', { [nasty]: [2n ** 53n + 1n, 1n] });
  await stream.finish();

  const commands = [
    ['status', 'fw'],
    ['status', '--json'],
    ['counters', '--all'],
  ];
  const [details, json, counters] = await Promise.all(commands.map((args) => glacis(...args)));
  for (const { stdout } of [details, json, counters])
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(details).toMatchObject({ status: 1, stdout: expect.stringContaining('on a [2J b') });
  expect(JSON.parse(json.stdout).firewalls[0].agent.hostname).toBe(nasty);
  expect(counters.stdout).toContain('9,007,199,254,740,993');
});

test('off loopback the API needs TLS, and the commands check its certificate', async () => {
  const controller = await testController({ listen: { port: 0 } });
  expect(controller.url).toMatch(/^https:/);
  await expect(fetch(controller.url.replace('https', 'http'))).rejects.toThrow();

  const { glacis, save } = commandLine({});
  const asOnWindows = (name: string) =>
    save(
      name,
      Buffer.from(`\ufeff${readFileSync(join(controller.dataDir, name), 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
  const remote = ['status', '--url', controller.url, '--token-file', asOnWindows('admin.token')];
  const [local, trusted, untrusted, plain] = await Promise.all([
    glacis('status', '--data-dir', controller.dataDir),
    glacis(...remote, '--ca', asOnWindows('ca.pem')),
    glacis(...remote),
    glacis(...remote, '--url', 'http://controller.invalid'),
  ]);
  expect([local.status, trusted.status]).toEqual([0, 0]);
  expect(untrusted).toMatchObject({ status: 2, stderr: expect.stringContaining('give its ca.pem with --ca') });
  expect(plain).toMatchObject({ status: 2, stderr: expect.stringContaining('unencrypted') });
});

test('the API can have a certificate from elsewhere', async () => {
  const issuer = await testController();
  const tls = await (await Keys.load(await issuer.storage())).serverCertificate(['localhost']);
  const { url, dataDir } = await testController({ tls, advertise: ['localhost'] });
  expect(url).toMatch(/^https:\/\/localhost:/);
  const { glacis } = commandLine({ GLACIS_DATA_DIR: dataDir, GLACIS_CA: join(issuer.dataDir, 'ca.pem') });
  expect(await glacis('status')).toMatchObject({ status: 0, stderr: '' });
});

test('with no controller, a command says how to get one', async () => {
  const { glacis } = commandLine({ GLACIS_DATA_DIR: scratch() });
  expect(await glacis('status')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('start one with `glacis controller`'),
  });
});

test('plans, rollouts, blocks and tokens have exit statuses and JSON for scripts', async () => {
  const { controller, streams, running } = await scriptedFleet(['a', 'b']);
  const { glacis, save } = commandLine({ GLACIS_DATA_DIR: controller.dataDir });
  const json = async (...args: string[]) => JSON.parse((await glacis(...args, '--json')).stdout);
  const planOf = (name: string, ...rest) => glacis('plan', save(name, webFleet(['a', 'b'], ...rest)), '--quick');
  const [same, changed, lockOut] = await Promise.all([
    planOf('0.yaml', 80),
    planOf('1.yaml', 81),
    planOf('2.yaml', 80, 'deny: udp/1'),
  ]);
  expect([same.status, changed.status, lockOut.status]).toEqual([0, 1, 2]);
  expect(lockOut.stdout).toMatch(/a, b: new rules[^]*LOCKED OUT; its agent connects to 192.0.2.200:7443/);

  const started = await json('rollout', 'start', /rollout start (\w+)/.exec(changed.stdout)![1], '--no-wait');
  expect(started).toMatchObject({
    rollout: { id: 2, state: 'running' },
    firewalls: [{ state: 'sent' }, { state: 'waiting' }],
  });
  await streams.a.accept();
  const aborting = glacis('rollout', 'abort');
  running.a = (await streams.a.accept()).running;
  expect(await aborting).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('was rolled back: aborted by admin'),
  });

  const blocking = glacis('block', '198.51.100.7', '--expires-in', '1h');
  await streams.b.finish();
  streams.a.report({
    ...running.a,
    blocksSerial: blockListCodec.decode((await streams.a.next()).blocks!.payload).serial,
  });
  expect(await blocking).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/a +blocked +in "Blocklist"\nb +NOT blocked +offline/),
  });

  const viewer = save('viewer.token', (await glacis('token', 'create', 'reader')).stdout);
  const [watched, denied, history, audit] = await Promise.all([
    glacis('rollout', 'watch', '2'),
    glacis('unblock', '198.51.100.7', '--token-file', viewer),
    json('history', 'web', '--from', '10m', '--token-file', viewer),
    glacis('audit'),
  ]);
  expect([watched.status, denied.stderr, history.stepSeconds]).toEqual([
    2,
    expect.stringContaining('needs the operator role'),
    60,
  ]);
  expect(audit.stdout).toMatch(/admin +127.0.0.1 +block.add +198.51.100.7/);
});

test('a large policy gets the same answers, whether or not it is read before it is sent', async () => {
  const controller = await testController();
  const { glacis, save } = commandLine({ GLACIS_DATA_DIR: controller.dataDir });
  const padding = `# ${'.'.repeat(100)}\n`.repeat(3000);
  const policy = (from: string, head = '') =>
    `glacis: 1\n${head}firewalls:\n  gw:\n    rules:\n      - { accept: tcp/22, from: ${from} }\n${padding}`;
  expect(await glacis('plan', save('alone.yaml', policy('10.0.0.1')))).toMatchObject({ status: 1, stderr: '' });
  expect(await glacis('plan', save('broken.yaml', policy('admins')))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^broken\.yaml:5: error: no address is named "admins"/m),
  });
  save('names.yaml', 'glacis: 1\naddresses:\n  admins: 10.0.0.1\n');
  const including = save('including.yaml', policy('admins', 'include: names.yaml\n'));
  expect(await glacis('plan', including)).toMatchObject({ status: 1, stderr: '' });
});
