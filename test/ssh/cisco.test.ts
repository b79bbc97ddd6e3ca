// Against a scripted device: no real one has been run.
import { describe, expect, test, vi } from 'vitest';
import { testController } from '../fleet/support/controller.js';
import { PATIENT } from '../fleet/support/scripted-agent.js';
import { ENABLE_PASSWORD, LOGIN_PASSWORD, ScriptedCisco } from './support/cisco.js';
import { defeatsTimer, errorIn, shown } from '../../controller/ssh/cisco/commands.js';

// The tests look for `eq PORT`, since bare digits can also turn up in a release's random id and its serial.
const policy = (device: ScriptedCisco, port: number) => `glacis: 1
firewalls:
  edge:
    target: ${device.kind === 'asa' ? "pix\n    version: '8.4'" : 'iosacl'}
    interfaces: { outside: { device: Ethernet0, address: 192.0.2.1/24 }, inside: { device: Ethernet1, address: 10.0.0.1/24 } }
    routes: [{ to: 10.9.0.0/16, via: 10.0.0.9, out: inside }]
    rules:
      - { accept: tcp/${port}, to: 10.0.0.5 }
      - { accept: tcp/9000, to: 10.0.0.6 }
`;

const loginOf = ({ port, hostKey }: ScriptedCisco) => ({
  ...{ firewall: 'edge', host: '127.0.0.1', port, user: 'admin', hostKeys: [hostKey] },
  ...{ password: LOGIN_PASSWORD, becomePassword: ENABLE_PASSWORD },
});

async function managed(device: ScriptedCisco, habits = {}) {
  const controller = await testController();
  await controller.post('/ssh-hosts', { ...loginOf(await device.listen()), ...habits });
  await vi.waitUntil(async () => (await controller.firewall('edge')).agent.connected, PATIENT);
  const start = async (port: number, on = controller) => {
    const plan = await on.plan(policy(device, port), { path: 'p.yaml', target: undefined, quick: true });
    expect(plan.groups[0].outcome, JSON.stringify(plan.groups[0].diagnostics)).toBe('changed');
    return (await on.start(plan, { force: true })).id;
  };
  const reason = async (id: number) => (await controller.get(`/rollouts/${id}`)).reason;
  return { controller, start, reason };
}

describe.each([
  ['an ASA', () => new ScriptedCisco('asa'), 'reload cancel'],
  ['IOS with an archive', () => new ScriptedCisco('ios', true), 'configure confirm'],
  ['IOS with none', () => new ScriptedCisco('ios'), 'reload cancel'],
])('%s', (_, make, confirmation) => {
  test('a push is confirmed and saved; an error stops it and is undone; a lock-out undoes itself', async () => {
    const device = make();
    const { controller, start, reason } = await managed(device);
    expect(await controller.settled(await start(8001))).toEqual({ edge: 'confirmed' });
    expect([device.text.includes('eq 8001'), device.isSaved, device.timer]).toEqual([true, true, undefined]);
    const connectionOf = (text: string) => device.heard.find(([, line]) => line.includes(text))![0];
    expect(connectionOf(confirmation)).toBeGreaterThan(connectionOf('eq 8001'));

    device.rejects = /eq 8002/;
    const faulty = await start(8002);
    expect(await controller.settled(faulty, 'rolled-back'), controller.logged.join('')).toEqual({ edge: 'reverted' });
    expect(await reason(faulty)).toMatch(/apply-failed: line \d+, `.*8002.*`: .*% Invalid input/);
    const session = device.heard.filter(([number]) => number === connectionOf('eq 8002')).map(([, line]) => line);
    expect(session.slice(-2)).toEqual([expect.stringContaining('eq 8002'), 'end']);
    expect([device.text.includes('eq 8001'), device.reloads]).toEqual([true, 0]);

    device.locksOut = /eq 8003/;
    const shut = await start(8003);
    await vi.waitUntil(() => device.turnedAway > 0, PATIENT);
    expect((await controller.firewall('edge')).state).toBe('confirming');
    device.expire();
    expect(await controller.settled(shut, 'rolled-back')).toEqual({ edge: 'reverted' });
    expect(await reason(shut)).toContain('rolled-back: the device went back');
    expect(device.text).not.toMatch(/\b800[23]\b/);
    expect([device.unguarded, device.isSaved, device.timer]).toEqual([[], true, undefined]);
    expect(controller.logged.join()).not.toContain('-secret');
  });
});

test('an error in the first rules of an ASA is left to its restart, and says so', async () => {
  const device = Object.assign(new ScriptedCisco('asa'), { rejects: /eq 9000/ });
  const { controller, start } = await managed(device);
  await controller.settled(await start(8001), 'rolled-back');
  expect((await controller.firewall('edge')).alerts).toMatchObject([{ kind: 'restart-pending' }]);
  device.expire();
  await vi.waitUntil(async () => (await controller.firewall('edge')).alerts.length === 0, PATIENT);
  expect([device.text, (await controller.firewall('edge')).state]).toEqual(['hostname device', 'refused']);
});

test.each([
  ['is not allowed', 'username guest privilege 15', false, /add the device with --allow-scripts/],
  ['would save unconfirmed rules', 'wr mem', true, /line \d+, `wr mem` could defeat the rollback timer/],
])('a script that %s is refused before any line is typed', async (_, script, allowScripts, why) => {
  const device = new ScriptedCisco('asa');
  const { controller, reason } = await managed(device, { allowScripts });
  const text = `${policy(device, 8001)}    options: { script-after: '${script}' }\n`;
  await controller.start(await controller.plan(text, { path: 'p.yaml', target: undefined }), { force: true });
  await controller.settled(1, 'rolled-back');
  expect(await reason(1)).toMatch(why);
  const saving = ['write', 'do WRITE memory', 'copy run start', 'reload cancel', 'do configure confirm'];
  expect([...saving, 'remark write', 'config-register 0x2102', 'wrr-queue x'].filter(defeatsTimer)).toEqual(saving);
  expect(device.heard.filter(([, line]) => /^(reload|write|configure)/.test(line))).toEqual([]);
});

test("a push replaces who may log in to an ASA, and keeps its servers' settings", async () => {
  const device = new ScriptedCisco('asa');
  const settings = ['ssh version 2', 'ssh key-exchange group dh-group14-sha1', 'http server enable 8443'];
  for (const line of [...settings, 'ssh 198.51.100.0 255.255.255.0 outside']) device.running.set(line, []);
  const { controller, start } = await managed(device);
  await controller.settled(await start(8001));
  expect(device.text.split('\n').filter((line) => /^(ssh|http) /.test(line))).toEqual(settings);
});

test('a push that a stopped controller left half done is undone, and sent again', async () => {
  const device = new ScriptedCisco('asa');
  const { controller, start } = await managed(device);
  await controller.settled(await start(8001));
  device.hangsAt = /eq 8002/;
  const id = await start(8002);
  await vi.waitUntil(() => device.text.includes('eq 8002'), PATIENT);
  await controller.close();
  device.hangsAt = undefined;
  const next = await testController({ dataDir: controller.dataDir, database: controller.databaseUrl });
  expect(await next.settled(id)).toEqual({ edge: 'confirmed' });
  expect([device.text.includes('eq 8002'), device.unguarded, device.reloads, device.isSaved]).toEqual([
    true,
    [],
    0,
    true,
  ]);
});

test("someone else's reload is neither replaced nor cancelled", async () => {
  const device = Object.assign(new ScriptedCisco('ios'), { timer: { kind: 'reload' } });
  const { controller, start } = await managed(device);
  await start(8001);
  await vi.waitUntil(
    async () => (await controller.firewall('edge')).alerts[0]?.detail.includes('someone has scheduled'),
    PATIENT,
  );
  expect(device.heard.filter(([, line]) => /^(reload|write|configure)/.test(line))).toEqual([]);
});

test('a wrong enable password, and old algorithms, are named', async () => {
  const controller = await testController();
  const login = loginOf(
    await new ScriptedCisco('asa').listen({ kex: ['diffie-hellman-group14-sha1'], cipher: ['aes128-cbc'] }),
  );
  const refusal = async (more: object) =>
    (await controller.call('POST', '/ssh-hosts', { ...login, ...more })).body.error?.message;
  expect(await refusal({})).toContain('--legacy-algorithms');
  expect(await refusal({ legacyAlgorithms: true, becomePassword: 'guess' })).toBe(
    '`enable` does not accept the password',
  );
  expect(await refusal({ legacyAlgorithms: true })).toBeUndefined();
});

test('warnings are not errors, and a line is shown without its secret', () => {
  expect(
    ['% Incomplete command.', 'ERROR: no such list', '%Warning: x', 'WARNING: x', 'INFO: x'].filter(errorIn),
  ).toHaveLength(2);
  expect(shown('snmp-server host inside 10.0.0.1 community hush')).toBe('snmp-server …');
});
