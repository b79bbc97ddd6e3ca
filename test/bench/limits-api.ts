// The limits of the REST API and of the console's routes.
import assert from 'node:assert/strict';
import { waitFor } from '../../cli/demo/service.js';
import { emptyBucket, having, ip, list, MIB, planOf, policyOf, type Site, type Trial } from './limits-site.js';

const padded = (body: object, bytes: number) => JSON.stringify(body).padEnd(bytes);
const rules = (count: number) => list(count, (n) => `{ accept: tcp/${1 + (n % 60_000)}, from: ${ip(2 * n)} }`);
const newToken = async (site: Site, name: string) => (await site.ok('/tokens', { name, role: 'viewer' })).token;

async function queue(site: Site, size: number, path: string, body?: object) {
  const answers = await Promise.all(list(size + 4, () => site.call(path, body)));
  const count = (status: number) => answers.filter((it) => it.status === status).length;
  assert.deepEqual([count(200) + count(201), count(429)], [size, 4]);
  return answers.find(({ status }) => status === 429)!.body.error.message;
}

async function sizes(site: Site) {
  const [small, plan] = [{ firewall: 'a' }, planOf(policyOf())];
  await site.step('1 MiB', () => site.ok('/enrolment-tokens', padded(small, MIB)));
  await site.step('a byte more', () => site.refused(413, /large/, '/enrolment-tokens', padded(small, MIB + 1)));
  await site.step('1 MiB of brackets', () =>
    site.refused(400, /object/, '/blocks', '['.repeat(MIB / 2) + ']'.repeat(MIB / 2)),
  );
  await site.step('a page of 1,001', () => site.refused(400, /1000/, '/firewalls?limit=1001'));
  await site.step('a plan of 96 MiB', () => site.ok('/plans', padded(plan, 96 * MIB)));
  await site.step('a byte more', () => site.refused(413, /large/, '/plans', padded(plan, 96 * MIB + 1)));
  await site.step('96 MiB of empty lists', () =>
    site.refused(413, /values/, '/plans', `{"firewalls": [${'[],'.repeat(31 * MIB)}[]]}`),
  );
  await site.step('96 MiB of brackets', () =>
    site.refused(413, /values/, '/checks', '['.repeat(48 * MIB) + ']'.repeat(48 * MIB)),
  );
  await site.step('199,000 wrong values', () =>
    site.refused(400, /firewalls/, '/plans', { ...plan, firewalls: list(199_000, () => 0) }),
  );
}

async function rates(site: Site) {
  const [token, other] = [await newToken(site, 'one'), await newToken(site, 'other')];
  const gets =
    (status: number, ...call: Parameters<Site['call']>) =>
    async () =>
      (await site.call(...call)).status === status;
  await site.step('requests with one token', () => emptyBucket(1000, 100, gets(200, '/me', undefined, token)));
  await site.step('sign-ins', () =>
    emptyBucket(60, 0.1, async () => (await site.call('/session', {}, other)).status < 300),
  );
  await site.step('wrong tokens', () => emptyBucket(200, 1, gets(401, '/me', undefined, 'wrong')));
}

async function streams(site: Site) {
  const tokens = await Promise.all(list(11, (n) => newToken(site, `t${n}`)));
  const opened = [];
  const open = async (token: string) => {
    for (const response of await Promise.all(list(100, () => site.open('/events', undefined, token)))) {
      assert.equal(response.statusCode, 200);
      opened.push(response.on('error', () => undefined).resume());
    }
  };
  await site.step('100 of one token', () => open(tokens[0]));
  await site.step('101', () => site.refused(429, /streams/, '/events', undefined, tokens[0]));
  await site.step('1,000', () => Promise.all(tokens.slice(1, 10).map(open)));
  await site.step('1,001', () => site.refused(429, /streams/, '/events', undefined, tokens[10]));
  await site.step('one closes, and another opens', async () => {
    opened.pop().destroy();
    await waitFor(
      'room',
      async () =>
        (await site.open('/events', undefined, tokens[10])).on('error', () => undefined).resume().statusCode === 200,
    );
  });
}

async function work(site: Site) {
  await site.step('12 plans at once', () => queue(site, 8, '/plans', planOf(policyOf(undefined, rules(300)))));
  await site.step('36 drafts at once', () => queue(site, 32, '/checks', planOf(policyOf(undefined, rules(300)))));
  const repeats = (count: number) =>
    policyOf(
      undefined,
      list(count, () => '{ deny: any, from: bad }'),
    );
  const cutAt = (size: number, items: unknown[], more: number) => {
    assert(items.length === size && more > 0, `${items.length}, and ${more} more`);
    return `${more} more are counted`;
  };
  await site.step('findings of a draft', async () => {
    const { findings, more } = await site.ok('/checks', planOf(repeats(1100), {}, false));
    return cutAt(1000, findings, more);
  });
  await site.push(repeats(10_100));
  await site.step('findings of a firewall', async () => {
    const { findings, more } = await site.ok('/revisions/1/findings?firewall=a');
    return cutAt(10_000, findings, more);
  });
  await site.step("an object's uses", async () => {
    const { objects } = await site.ok('/revisions/1/grid?firewall=a');
    const { id } = Object.values(objects).find(({ name }) => name === 'bad');
    const { rules, more } = await site.ok(`/revisions/1/uses?firewall=a&object=${encodeURIComponent(id)}`);
    return cutAt(2000, rules, more);
  });
}

async function ruleLines(site: Site) {
  // Each of its addresses takes a line.
  const rule = (count: number) => `{ id: r${count}, accept: tcp/${count}, from: [${list(count, (n) => ip(2 * n))}] }`;
  const device = ['target: iosacl', 'interfaces: { Gi0: 192.0.2.1/24 }'];
  await site.push(having(policyOf('203.0.113.0/24', [500, 501, 5000].map(rule)), ...device));
  for (const count of [500, 501, 5000])
    await site.step(`${count}`, async () => {
      const { lines, more } = await site.ok(`/revisions/1/generated?firewall=a&rule=r${count}`);
      assert.deepEqual([lines.length, more], [500, count - 500]);
      return `${more} more are counted`;
    });
}

async function timeOuts(site: Site) {
  const slow = planOf(policyOf(undefined, rules(100_000)), {}, false);
  await site.step('a plan past it', () => site.refused(422, /compile-timeout/, '/plans', slow));
  await site.step('a draft past it', () => site.refused(422, /takes over 3 s/, '/checks', slow));
  await site.step('the next plan', () =>
    waitFor('a plan', async () => (await site.call('/plans', planOf(policyOf()))).status === 201),
  );
}

async function memory(site: Site) {
  const plan = planOf(
    policyOf(
      '{ table: bad, compile-time: true }',
      list(20, (n) => `{ accept: tcp/${n + 1}, to: bad, log: true }`),
    ),
    { bad: list(5e6, (n) => ip(2 * n)).join('\n') },
  );
  await site.step('5,000,000 addresses in each of 20 rules', () => site.refused(422, /2048 MB/, '/plans', plan));
  await site.step('the next plan', () => site.ok('/plans', planOf(policyOf())));
}

export const API_TRIALS: Trial[] = [
  { name: 'api, sizes', run: sizes, fillsDatabase: true },
  { name: 'api, rates', run: rates },
  { name: 'api, event streams', run: streams },
  { name: 'api, queues and findings', run: work },
  { name: "api, a rule's lines", run: ruleLines },
  { name: 'api, memory', run: memory },
  { name: 'api, a time limit of 3 s', flags: ['--compile-timeout', '3s'], run: timeOuts },
];
