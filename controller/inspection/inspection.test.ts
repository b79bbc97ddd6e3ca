import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { COMPANY, COMPANY_YAML, withText } from '../../test/fleet/support/policies.js';

const YAML = { path: 'company.yaml', target: undefined };
const base64 = (text: string) => Buffer.from(text).toString('base64');
const query = (values) => new URLSearchParams(values).toString();

const POLICY = withText(
  '      - { name: Servers fetch',
  '      - { name: Late, deny: shop, from: Office, to: Shop server }\n      - { name: Servers fetch',
  withText('  Servers: 10.20.0.0/24', '  Servers: 10.20.0.0/24\n  Spare: 10.9.9.9\n  Inside: [Office, Servers]'),
).replace('accept: [ssh, ping], from: Servers', 'accept: [ssh, ping], from: not Inside');

test("a revision's grid, findings, uses, generated rules and differences", async () => {
  const controller = await testController();
  await controller.push(COMPANY_YAML, YAML);
  await controller.push(POLICY, YAML);
  const ask = (part: string, more = {}) =>
    controller.get(`/revisions/2/${part}?${query({ firewall: 'edge', ...more })}`);

  const grid = await ask('grid');
  const objects = new Map(grid.objects.map((object) => [object.id, object]));
  const rule = (id: string) => grid.ruleSets.flatMap(({ rules }) => rules).find((each) => each.id === id);
  const values = ({ objects: ids }) => ids.map((id) => objects.get(id).value);
  expect(grid.ruleSets.filter(({ kind, rules }) => kind === 'policy' && rules[0]).map(({ name }) => name)).toEqual([
    'company.Before',
    'router.Before',
    'Policy',
    'company.After',
  ]);
  const { destination } = rule('Servers fetch updates').fields;
  expect(destination.negated).toBe(true);
  expect(values({ objects: objects.get(destination.objects[0]).members })).toContain('172.16.0.0/12');
  expect(values(rule('Inside addresses never come from outside').fields.source)).toEqual([
    'the networks of eth1 10.20.0.1/24',
  ]);
  expect(rule('The shop is published')).toMatchObject({ action: 'translate', newPorts: ['port 8080'] });
  expect(rule('Everything else')).toMatchObject({ fields: {}, options: ['log'] });
  expect(grid.automatic[0]).toEqual({ id: 'glacis:established', name: 'established', action: 'accept', last: false });

  expect((await ask('findings')).findings).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ kind: 'shadowed', id: 'Late' }),
      expect.objectContaining({ kind: 'unused', id: 'address:Spare' }),
    ]),
  );

  const uses = await ask('uses', { object: 'address:Office' });
  expect(uses.groups).toEqual([{ id: 'address:Inside', name: 'Inside' }]);
  expect(uses.rules.map(({ firewalls }) => firewalls.join())).toEqual(['edge', ...Array(4).fill('office'), 'shop']);
  expect(uses.rules.at(-1)).toMatchObject({ field: 'source', negated: true, through: 'Inside' });
  expect(await ask('uses', { object: 'address:Controller' })).toMatchObject({
    rules: [{ firewalls: ['edge', 'office', 'shop'] }, { id: 'Servers reach the controller' }],
    tests: ['Agents always reach the controller'],
  });

  const { lines } = await ask('generated', { rule: 'The shop is published' });
  expect(lines.map(({ within }) => within)).toEqual(['dnat_prerouting_v4', 'dnat_output_v4']);
  expect(lines[0].text).toContain('dnat ip to 10.20.0.10:8080');
  expect((await ask('generated', { rule: 'Late', optimized: 'false' })).lines[0].text).toContain('192.168.10.0/24');

  const { diff } = await ask('diff', { firewall: 'shop', base: 1 });
  expect(new Set(diff.changes.map(({ kind }) => kind))).toContain('allowed');
  for (const path of ['9/grid?firewall=edge', '2/grid?firewall=nope', '2/uses?firewall=edge&object=nope'])
    expect((await controller.call('GET', `/revisions/${path}`)).status, path).toBe(404);

  await controller.push(COMPANY, { target: 'iptables' });
  const fwb = await controller.get('/revisions/3/grid?firewall=edge');
  const [first] = fwb.ruleSets.find(({ kind }) => kind === 'policy').rules;
  const generated = await controller.get(`/revisions/3/generated?${query({ firewall: 'edge', rule: first.id })}`);
  expect(generated.lines[0]).toMatchObject({ file: 'rules.v4', within: 'filter', text: expect.stringMatching(/^-A /) });
});

test('the grid tells of each option that widens or narrows a rule', async () => {
  const controller = await testController();
  const rules = [
    'accept: ssh, mirror: true',
    'accept: http, firewall-in-any: false',
    'continue: smtp, mark: 7, mark-connection: true',
  ];
  await controller.push(`glacis: 1\nfirewalls: { a: { rules: [${rules.map((it) => `{ ${it} }`).join()}] } }`, YAML);
  const { ruleSets } = await controller.get('/revisions/1/grid?firewall=a');
  expect(ruleSets.flatMap((it) => it.rules).map(({ options }) => options)).toEqual([
    ['also what looks like its answers'],
    ['firewall is not part of any'],
    ['mark the connection 7'],
  ]);
});

test('a draft is checked with the files of the revision that it builds on', async () => {
  const controller = await testController();
  const main = 'glacis: 1\ninclude: [parts/web.yaml]\nfirewalls:\n  a:\n    rules:\n      - { accept: web }\n';
  const part = (port) => ({ files: { 'parts/web.yaml': base64(`glacis: 1\nservices: { web: tcp/${port} }\n`) } });
  const check = (text: string, more = {}) =>
    controller.post('/checks', { path: 'p.yaml', content: base64(text), ...more });
  expect(await check(main)).toMatchObject({
    missing: ['parts/web.yaml'],
    diagnostics: [{ line: 2, severity: 'error' }],
  });

  await controller.push(main, { path: 'p.yaml', target: undefined, externals: part(80) });
  expect((await controller.get('/revisions/1/source')).files).toMatchObject([{ name: 'parts/web.yaml' }]);
  expect(await controller.get('/revisions/1/policy?file=parts%2Fweb.yaml')).toContain('tcp/80');
  const longer = `${main}      - { deny: tcp/80 }\n`;
  const kinds = async (more) => (await check(longer, { externalsFrom: 1, ...more })).findings.map(({ kind }) => kind);
  expect(await kinds({})).toContain('shadowed');
  expect(await kinds({ externals: part(81) })).not.toContain('shadowed');
  expect(await kinds({ quick: true })).toEqual([]);
  expect((await check(main.replace('web }', 'wbe }'), { externalsFrom: 1 })).diagnostics).toMatchObject([{ line: 6 }]);
  const plan = await controller.plan(main, { path: 'p.yaml', target: undefined, externalsFrom: 1 });
  expect(plan.groups).toMatchObject([{ outcome: 'unchanged' }]);
});

test('work past the time limit is stopped, and the next gets a new worker', async () => {
  const controller = await testController({ compileTimeoutMs: 1 });
  for (let round = 0; round < 2; round++) {
    const { status, body } = await controller.call('POST', '/checks', controller.pushBody());
    expect([status, body.error.code]).toEqual([422, 'inspection-limit']);
  }
});
