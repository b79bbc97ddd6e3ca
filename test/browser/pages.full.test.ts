import { expect, test, vi } from 'vitest';
import { largePolicy } from '../bench/console-policy.js';
import { testController } from '../fleet/support/controller.js';
import { branchPolicy, COMPANY, COMPANY_YAML, withText } from '../fleet/support/policies.js';
import { ScriptedAgent } from '../fleet/support/scripted-agent.js';
import { YAML } from '../fleet/support/scripted-fleet.js';
import { PATIENT, PHONE, visitor } from './support/visitor.js';

const LONG = { timeout: 300_000 };

test('a first visit: empty pages, uploads, enrolment, and a controller that goes away', LONG, async () => {
  const controller = await testController();
  const { page, signIn, opens, sees, button, row, isAccessible } = await visitor(controller.url);
  await signIn(controller.adminToken, '/console/history');
  await sees('No revisions yet');
  await opens('policy', 'No policy yet');
  await opens('counters', 'Nothing has been counted');
  await opens('rollout?id=7', 'There is no rollout 7');
  await opens('nowhere', 'no such page');
  await opens('change', 'No problems');

  const upload = (files: Record<string, Buffer | string>) =>
    page.locator('input[type=file]').setInputFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from(content),
      })),
    );
  await upload({ 'notes.txt': 'hello' });
  await sees('notes.txt is no policy');
  const main = Buffer.from(
    '\ufeffglacis: 1\r\ninclude: [parts/web.yaml]\r\nfirewalls:\r\n  café: { rules: [{ accept: web }] }\r\n',
    'utf16le',
  );
  await upload({ 'site.yaml': main });
  await sees('Upload these too: parts/web.yaml');
  await sees('café');
  await upload({ 'web.yaml': 'glacis: 1\nservices: { web: tcp/80 }\n' });
  await sees('No problems');
  await button('Make a plan').click();
  await button('Roll out to 1 firewall').click();
  await sees('Completed');
  expect((await controller.get('/revisions/1/source')).files).toMatchObject([{ name: 'parts/web.yaml' }]);
  expect(await controller.get('/revisions/1/policy')).toBe(new TextDecoder().decode(main));

  await opens('change', 'Revision 1');
  await upload({ 'company.fwb': COMPANY });
  await sees('Draft on revision 1');
  await button('Make a plan').click();
  // An answer that comes late takes nobody away from where they have gone since.
  let held;
  await page.route('**/rollouts', (route) => void (held = route), { times: 1 });
  await button('Roll out to 3 firewalls').click();
  await opens('fleet', 'Not enrolled');
  await (await vi.waitUntil(() => held, PATIENT)).continue();
  await sees('4 firewalls');
  expect(page.url()).toMatch(/fleet$/);
  await button('Enrol a firewall').click();
  await page.getByLabel('Its name in the policy').fill('edge');
  await page.keyboard.press('Enter');
  const line = await page.getByText(/^glacis-agent enrol/).innerText();
  await isAccessible();
  const stream = (await ScriptedAgent.enrol(/^glacis-agent enrol (\S+) && glacis-agent run$/.exec(line)![1])).connect();
  await sees('edge has enrolled');
  await page.keyboard.press('Escape');
  await opens('policy?firewall=edge', 'edge does not run these rules');
  await stream.accept();
  await page.getByText('edge does not run these rules').waitFor({ state: 'detached' });
  await opens('fleet', 'In sync');

  await controller.close();
  await sees('The controller does not answer, so this may be out of date');
  await sees('In sync', row('edge'));
});

test('every page fits a phone, and is accessible there', LONG, async () => {
  const controller = await testController();
  await controller.push(COMPANY_YAML, YAML);
  const stream = (await ScriptedAgent.enrol(await controller.token('edge'))).connect();
  await stream.accept();
  stream.count('e', { 'Traffic for the bill': [5n, 300n] });
  await controller.post('/blocks', { addresses: ['2001:db8:1234:5678:9abc:def0:1234:5678'] });
  const plan = await controller.plan(withText('tcp/8080', 'tcp/8081'), YAML);
  const { signIn, opens, isAccessible } = await visitor(controller.url, PHONE);
  await signIn(controller.adminToken);
  for (const [path, text] of [
    ['fleet', 'Not enrolled'],
    ['policy?firewall=edge', 'Neighbour discovery'],
    ['policy?firewall=edge&tab=nat&object=address:Shop+server', '3 uses on 1 firewall'],
    ['change', 'No problems'],
    [`plan?id=${plan.id}`, 'Flows opened'],
    ['rollout?id=1', 'Wave 1'],
    ['trace?src=192.168.10.20&dst=192.0.2.1&dport=25', 'Rejected at office'],
    ['counters', 'Traffic for the bill'],
    ['tables', '2001:db8'],
    ['history', 'No message'],
  ]) {
    await opens(path, text);
    await isAccessible();
  }
});

test('a plan for many firewalls is summed up, and it and its rollout can be narrowed', LONG, async () => {
  const controller = await testController();
  await controller.push(branchPolicy(12, false), YAML);
  const plan = await controller.plan(branchPolicy(12, true), YAML);
  const { page, signIn, sees, button, row, isAccessible } = await visitor(controller.url, PHONE);
  await signIn(controller.adminToken, `/console/plan?id=${plan.id}`);
  const titles = () => page.locator('.card-head h2').allInnerTexts();
  await button(/^Opened tcp\/9102 Anywhere/).click();
  await expect.poll(titles, PATIENT).toEqual(['b10']);
  await isAccessible();
  await button('Show all').click();
  await page.getByRole('searchbox').fill('10.0.3.9');
  await expect.poll(titles, PATIENT).toEqual(['b3']);

  await button('Roll out to 11 firewalls').click();
  await button(/^Not enrolled/).click();
  await page.getByRole('searchbox').fill('b7');
  await row('b0').waitFor({ state: 'detached' });
  await sees('Not enrolled', row('b7'));
  await isAccessible();
});

test('1,000 firewalls and 10,000 rules are drawn a screen at a time, and walked by keyboard', LONG, async () => {
  const controller = await testController();
  await controller.push(largePolicy(1000, 10_000), YAML);
  const { page, signIn, sees, row } = await visitor(controller.url);
  await signIn(controller.adminToken);
  await sees('1,000 firewalls');
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = (text: string) => expect.poll(() => page.locator(':focus').innerText(), PATIENT).toContain(text);
  const fewRows = async () => expect(await page.getByRole('row').count()).toBeLessThan(50);

  await page.getByLabel('Filter by label').selectOption('site=s7');
  await sees('100 of 1,000');
  await press('Tab');
  await row('branch-7').first().focus();
  await press('End');
  await focused('branch-997');
  await fewRows();
  await press('Enter');
  await page.getByRole('complementary', { name: 'branch-997' }).waitFor();
  await press('Escape');
  await expect.poll(() => page.locator(':focus').getAttribute('role'), PATIENT).toBe('row');
  // The focus stays with a row that an update moves out of view.
  await press('Home');
  await (await ScriptedAgent.enrol(await controller.token('branch-7'))).connect().accept();
  await focused('In sync');
  await press('ArrowUp');
  await focused('branch-997');
  await press('g', 'p');

  await page.getByLabel('Firewall', { exact: true }).selectOption('core');
  // Until then the grid is that of a branch, which has the same first row.
  await row('Rule 0').waitFor();
  await row('Established').focus();
  await press('End', 'ArrowUp');
  await focused('Rule 9999');
  await fewRows();
  // A row keeps the focus when it is scrolled out of view. The table may scroll back while it still measures rows.
  const atTop = () =>
    page
      .locator('.table')
      .evaluate((table) => table.scrollTo(0, 0))
      .then(() => row('Rule 0').count());
  await expect.poll(atTop, PATIENT).toBe(1);
  await press('ArrowUp');
  await focused('Rule 9998');
  await press('/');
  await page.keyboard.type('10.31.64.77');
  await sees('NOT', row('Rule 8000'));
  await row('Rule 8000').getByRole('button', { name: '2 members of web' }).press('Enter');
  await sees('tcp/443', row('Rule 8000'));

  // A shared link finds its rule.
  await page.goto(`${controller.url}/console/policy?firewall=core&rule=Rule+5000`);
  await page.getByRole('row', { selected: true }).filter({ hasText: 'Rule 5000' }).waitFor();
});
