import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { COMPANY_YAML, withText } from '../../test/fleet/support/policies.js';
import { PATIENT, ScriptedAgent } from '../../test/fleet/support/scripted-agent.js';

const POLICY = withText(
  '  Office: 192',
  '  Partners: { table: partners.txt, compile-time: true }\n  Office: 192',
).replace('accept: openvpn,', 'accept: openvpn, from: Partners,');

/** The example company, with an agent for `edge` whose feed lists one address. */
async function company() {
  const controller = await testController();
  const externals = { files: { 'partners.txt': Buffer.from('198.18.0.0/24\n').toString('base64') } };
  expect(POLICY).not.toBe(COMPANY_YAML);
  await controller.push(POLICY, { path: 'company.yaml', target: undefined, externals });
  const stream = (await ScriptedAgent.enrol(await controller.token('edge'))).connect();
  const { running, artifact } = await stream.nextBundle();
  const { name, label, kind, source } = artifact.slots.find((slot) => slot.kind === 'table');
  const slots = [{ name, label, kind, entries: 1_000_000n, sample: ['1.0.0.0/24'], refreshedAtMs: 0n, badLines: 0n }];
  stream.report({ ...running, slots });
  const listing = { slot: name, label, kind, source, blocks: true, permits: false, listed: 'yes', reasons: ['source'] };
  stream.call.on('data', ({ addressQuestion: question }) => {
    const listings = question?.address === '198.51.100.66' ? [listing] : [];
    if (question) stream.call.write({ addressAnswer: { id: question.id, listings } });
  });
  await expect.poll(async () => (await controller.firewall('edge')).state, PATIENT).toBe('in-sync');
  const trace = (packet) => controller.get(`/trace?${new URLSearchParams(packet)}`);
  return { controller, stream, trace };
}

test('a trace crosses firewalls and asks agents about their lists, or says what it assumes', async () => {
  const { controller, stream, trace } = await company();
  const toShop = { dst: '203.0.113.2', dport: 80 };
  const deciders = ({ hops }) => hops.map((hop) => [hop.firewall, hop.verdict, hop.steps.find((it) => it.decides).id]);

  const visit = await trace({ src: '198.51.100.7', ...toShop });
  expect(deciders(visit)).toEqual([
    ['edge', 'pass', 'Anyone may visit the shop'],
    ['shop', 'pass', 'The shop application'],
  ]);
  expect(visit.hops[0]).toMatchObject({
    in: 'eth0',
    out: 'eth1',
    leaves: { dst: '10.20.0.10', dport: 8080 },
    assumed: [],
  });
  expect(visit.hops[0].steps[0]).toMatchObject({ stage: 'dnat', does: 'destination to 10.20.0.10 port 8080' });
  const listed = { src: '198.51.100.66', ...toShop };
  expect(deciders(await trace(listed))).toEqual([['edge', 'drop', 'Listed addresses get nothing']]);
  const fromOffice = await trace({ src: '192.168.10.20', firewall: 'office', ...toShop });
  expect(fromOffice.hops.map(({ firewall, afterGap }) => [firewall, afterGap])).toEqual([
    ['office', false],
    ['edge', true],
    ['shop', false],
  ]);
  expect((await controller.call('GET', '/trace?src=1.2.3&dst=1.2.3.4')).body.error.message).toMatch(
    /not an IP address/,
  );

  expect(await controller.get('/listings?address=198.51.100.66')).toMatchObject({
    listings: [{ label: 'Blocklist', source: 'blocklist.txt', effect: 'blocks', firewalls: ['edge'] }],
    answered: 1,
    silent: [],
  });
  expect((await controller.get('/listings?address=198.18.0.0/23')).listings).toMatchObject([
    { label: 'Partners', kind: 'compiled', listed: 'partly', firewalls: ['office'] },
  ]);

  await stream.finish();
  await expect.poll(async () => (await controller.firewall('edge')).state, PATIENT).toBe('offline');
  expect(await controller.get('/listings?address=198.51.100.66')).toEqual({
    listings: [],
    answered: 0,
    silent: ['edge'],
  });
  expect((await trace(listed)).hops[0].assumed).toEqual([
    expect.stringMatching(/"Blocklist" does not list 198.51.100.66/),
  ]);
});
