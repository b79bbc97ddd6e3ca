// The demo as a person meets it: a real controller, real agents, and traffic through the kernel.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { ADDRESS } from '../../cli/demo/network.js';
import { PATIENT, visitor } from './support/visitor.js';

const LONG = { timeout: 400_000 };
let demo, link: string, url: string, token: string, dir: string;

beforeAll(async () => {
  demo = spawn(process.execPath, ['dist/glacis.js', 'demo'], {
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: '0' },
  });
  let output = '';
  for (const stream of [demo.stdout, demo.stderr]) stream.on('data', (text) => (output += text));
  await vi.waitUntil(() => output.includes('Press Ctrl-C') || demo.exitCode !== null, LONG);
  expect(output).toContain('Press Ctrl-C');
  [link, url, token] = /(http:\/\/127\.0\.0\.1:\d+)\/#token=(\S+)/.exec(output)!;
  dir = /^ +cd (\S+)/m.exec(output)![1];
}, LONG.timeout);

afterAll(async () => void (demo.kill() && (await once(demo, 'exit'))));

const run = (command: string, ...args: string[]) =>
  promisify(execFile)(command, args, { cwd: dir }).then(
    ({ stdout }) => stdout,
    ({ stdout }) => stdout,
  );
const mailGetsOut = async () => (await run('./on', 'office', 'nft', 'list', 'ruleset')).includes('id Mail');

test('from sign-in through edit, plan and rollout to a rising counter and a rollback', LONG, async () => {
  const { page, button, sees, row, menu, signIn, replaces, confirms, isAccessible } = await visitor(url);
  await page.goto(url);
  await page.getByLabel('API token').fill('glacis_api_wrong');
  await button('Sign in').click();
  await sees(/token is missing, wrong/);
  await isAccessible();
  await signIn(token);
  await sees(ADDRESS.officeNewWan, row('office').filter({ hasText: 'In sync' }));

  // The laptop has been trying port 25 all along.
  await menu('Change');
  const problems = page.getByRole('region', { name: 'Problems' });
  await sees('No problems', problems);
  const last = '- { name: Staff get a quick';
  await replaces(last, `- { name: Mail, accept: smpt, from: Office }\n      ${last}`);
  await sees(/no service is named "smpt"/, problems);
  await page.locator('.cm-lint-marker-error').waitFor();
  await isAccessible();
  await replaces('smpt', 'https');
  await sees(/Shadowed · company.yaml:44/, problems);
  await replaces('Mail, accept: https', 'Mail, accept: smtp');
  await replaces('dns, ntp, ping', 'dns, ping');
  await page.reload();
  await sees('Draft on revision 2');
  await sees('No problems', problems);

  await button('Make a plan').click();
  await sees('smtp (tcp/25)', page.locator('.changes.good'));
  await sees('ntp (udp/123)', page.locator('.changes.bad'));
  await isAccessible();
  await page.getByLabel('Message').fill('Let mail out');
  await page.getByLabel('Waves', { exact: true }).fill('site=office');
  await page.getByLabel('Seconds between waves').fill('3600');
  await button('Roll out to 3 firewalls').click();
  await sees('Confirmed', row('office'));
  await sees('Waiting', row('edge'));
  expect(await mailGetsOut()).toBe(true);
  await button('Pause').click();
  await sees('Paused by admin');
  await isAccessible();

  await menu('Policy');
  await page.getByLabel('Firewall', { exact: true }).selectOption('office');
  const hits = async () => Number((await row('Mail').locator('[data-label=Hits]').innerText()).replaceAll(',', ''));
  await expect.poll(hits, PATIENT).toBeGreaterThan(0);
  await expect.poll(hits, PATIENT).toBeGreaterThan(await hits());
  await row('Mail').getByText('Mail').click();
  await sees(/tcp dport 25 .*accept/, page.getByRole('complementary'));
  await isAccessible();

  await menu('Rollout 3');
  await confirms('Roll back');
  await sees('Rolled back', page.getByRole('status'));
  expect(await mailGetsOut()).toBe(false);
  await menu('Change');
  await page.getByText('Revision 2', { exact: true }).waitFor();

  // A rollout that has completed is undone by a plan of its own.
  await page.goto(`${url}/console/rollout?id=2`);
  const git = () => run('./connect', 'laptop', ADDRESS.gitServer, '22');
  expect(await git()).toContain('answers');
  await button('Roll back to revision 1').click();
  await sees('Git server', page.locator('.changes.bad'));
  await button('Roll out to 1 firewall').click();
  await sees('Completed', page.getByRole('status'));
  expect(await git()).toContain('refused');
});

test("the demo's link signs in, and trace, tables, counters and drift tell of the real hosts", LONG, async () => {
  const { page, button, sees, row, menu, opens, confirms, isAccessible } = await visitor(url, { colorScheme: 'dark' });
  await page.goto(link);
  await sees('3 firewalls');
  expect(page.url()).not.toContain(token);
  await run('./on', 'shop', 'nft', 'flush', 'ruleset');
  await sees('Drift repaired', page.getByRole('row').nth(1));
  await row('Drift repaired').click();
  await isAccessible();

  await menu('Trace');
  await page.getByLabel('Source', { exact: true }).fill(ADDRESS.laptop);
  await page.getByLabel('Destination').fill(ADDRESS.edgeWan);
  await page.getByLabel('Port', { exact: true }).fill('80');
  await page.keyboard.press('Enter');
  await sees('Delivered to shop');
  expect(await page.locator(':focus').getAttribute('name')).toBe('dport');
  expect(await page.locator('mark').allInnerTexts()).toEqual([`${ADDRESS.officeNewWan}:49152`, `${ADDRESS.shop}:8080`]);
  expect(await page.locator('.decides a').allInnerTexts()).toEqual([
    'Staff use the web',
    'Anyone may visit the shop',
    'The shop application',
  ]);
  await isAccessible();

  // Only the agent has this file.
  await opens(`tables?address=${ADDRESS.visitor}`, 'is blocked by Blocklist on 1 firewall');
  await sees('Because blocklist.txt lists it.');
  const visit = () => run('./connect', 'internet', ADDRESS.edgeWan, '80');
  const stranger = /sees (\S+)/.exec(await visit())![1];
  await opens(`tables?address=${stranger}`, `No list has ${stranger}`);
  await button('Block it').click();
  await page.getByLabel('Reason').fill('Scanning');
  await isAccessible();
  await button('Block').click();
  await sees('Because a central block has it.');
  await sees('In force');
  expect(await visit()).toContain('no answer');
  await isAccessible();
  await confirms('Unblock');
  await sees(`No list has ${stranger}`);
  await expect.poll(visit, PATIENT).toContain('answers');

  await opens('counters?firewall=edge', 'Anyone may visit the shop');
  await page.locator('.chart canvas').waitFor();
  await isAccessible();
  const [download] = await Promise.all([page.waitForEvent('download'), button('Export CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(
    /,edge,Traffic for the bill,.*shop_traffic,.*,[1-9]\d*,\d+\r\n/,
  );
  await button('Unused rules').click();
  await sees('Inside addresses never come from outside');
  expect(await row('Anyone may visit the shop').count()).toBe(0);

  await opens('revision?number=2', 'Allow Git over SSH');
  await sees('disabled', page.locator('.cm-deletedChunk'));
  await isAccessible();
  await button('Traffic').click();
  await sees('Git server', page.locator('.changes.good'));
  await opens('history?tab=audit', 'reason: Scanning');
  await isAccessible();
});
