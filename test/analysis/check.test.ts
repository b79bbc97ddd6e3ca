import { describe, expect, test } from 'vitest';
import { checkPolicy } from '../../compiler/analysis/index.js';
import { readPolicy } from '../../compiler/index.js';
import { BENCH_INTERFACES, overlappingRules } from '../bench/policies.js';
import { fwb, policyOf, tcpWithFlags, type FirewallSpec } from '../support/fwb.js';
import { runnerOf, subjectOf } from './support.js';

const findingsOf = (spec: FirewallSpec, kind: string) =>
  checkPolicy(policyOf(spec)).findings.filter((each) => each.kind === kind);
const brief = (spec: FirewallSpec, kind: string) =>
  findingsOf(spec, kind).map(({ position, related }) => [position, related]);
const ALL_FLAGS = 'urg,ack,psh,rst,syn,fin';

describe.each([true, false])('with stateless Deny rules: %s', (stateless) => {
  const deny = (rule) => ({ ...rule, action: 'Deny', options: { stateless } });

  test("the first figure of Al-Shaer, Hamed, Boutaba and Hasan's paper", () => {
    const [office, server] = ['140.192.37.0/24', '161.120.33.40'];
    const policy = [
      deny({ src: '140.192.37.20', srv: 'tcp/80' }),
      { src: office, srv: 'tcp/80' },
      { dst: server, srv: 'tcp/80' },
      deny({ src: office, dst: server, srv: 'tcp/80' }),
      deny({ src: '140.192.37.30', srv: 'tcp/21' }),
      { src: office, srv: 'tcp/21' },
      { src: office, dst: server, srv: 'tcp/21' },
      deny({ srv: 'tcp' }),
      { src: office, dst: server, srv: 'udp/53' },
      { dst: server, srv: 'udp/53' },
      { src: '140.192.38.0/24', dst: '161.120.35.0/24', srv: 'udp' },
      deny({ srv: 'udp' }),
    ];
    expect(brief({ policy }, 'shadowed')).toEqual([
      [3, [0, 1]],
      [6, [4, 5]],
    ]);
    expect(brief({ policy }, 'redundant')).toEqual([[8, [9]]]);
    expect(brief({ policy }, 'correlation')).toEqual([
      [2, [0]],
      [6, [4]],
    ]);
    expect(brief({ policy }, 'generalization')).toEqual([
      [1, [0]],
      [5, [4]],
      [7, [1, 2, 5, 6]],
      [11, [8, 9, 10]],
    ]);
  });

  test.each([
    ['a static', '192.0.2.1/24'],
    ['a dynamic', 'dynamic'],
  ])('two halves shadow the whole, on a firewall with %s address outside', (_, eth0) => {
    for (const end of ['src', 'dst']) {
      const policy = [deny({ [end]: '10.0.0.0/9' }), deny({ [end]: '10.128.0.0/9' }), { [end]: '10.0.0.0/8' }];
      const found = findingsOf({ policy, interfaces: { eth0, eth1: '10.1.0.1/24' } }, 'shadowed');
      expect(found).toMatchObject([{ position: 2, related: [0, 1], actionDiffers: true, severity: 'warning' }]);
    }
  });

  test('a Deny after an Accept of the same is shadowed, and says what still gets to it', () => {
    const [found] = findingsOf({ policy: [{ dst: '10.1.0.9' }, deny({ dst: '10.1.0.9' })] }, 'shadowed');
    expect(found).toMatchObject({ position: 1, related: [0], example: { dst: '10.1.0.9' } });
    expect(found.exception !== undefined).toBe(stateless);
  });

  test('rules for different TCP flags do not shadow each other', () => {
    const policy = [
      deny({ srv: tcpWithFlags('urg,psh,fin', 'urg,psh,fin') }),
      deny({ srv: tcpWithFlags(ALL_FLAGS, '') }),
    ];
    expect(brief({ policy }, 'shadowed')).toEqual([]);
  });
});

test.each([
  [
    'a negation',
    [
      { dst: { not: ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16'] }, srv: 'udp/53' },
      { dst: '192.168.5.95', srv: 'udp/53' },
    ],
  ],
  ['a time', [{ srv: 'tcp/22', when: '<Interval from_hour="9" to_hour="17"/>' }, { srv: 'tcp/22' }]],
  [
    'a rate',
    [
      { srv: 'tcp/22', options: { limit_value: 5 } },
      { srv: 'tcp/22', options: { limit_value: 5 } },
    ],
  ],
  ['a run-time table', [{ src: 'table:bad.txt', action: 'Deny' }, { src: '20.0.0.1' }]],
  ['custom code', [{ srv: 'custom:-m string --string x --algo bm' }, {}]],
  ['custom code that keeps state', [0, 1].map(() => ({ srv: 'custom:-m statistic --mode nth --every 2 --packet 0' }))],
  [
    'the state, for flags that open nothing',
    [{ srv: 'tcp' }, { srv: ['tcp/22', tcpWithFlags(ALL_FLAGS, '')], action: 'Deny' }],
  ],
  ['the other family', [{ src: '0.0.0.0/0' }, { srv: 'tcp/22' }]],
])('a rule is not shadowed by one that is limited by %s', (_, policy) => {
  expect(brief({ policy, ipv6: true }, 'shadowed')).toEqual([]);
});

test.each([
  ['a table and its negation', [{ src: 'table:a' }, { src: { not: 'table:a' } }, { src: '20.0.0.1' }]],
  [
    'day and night',
    [{ when: '<Interval from_hour="9" to_hour="17"/>' }, { when: '<Interval from_hour="17" to_hour="9"/>' }, {}],
  ],
  [
    'the weekdays of a span of dates',
    [
      { when: '<Interval days_of_week="1"/>' },
      { when: '<Interval days_of_week="2"/>' },
      { when: '<Interval from_year="2027" from_month="3" from_day="1" to_year="2027" to_month="3" to_day="2"/>' },
    ],
  ],
])('%s shadow a rule together', (_, policy) => {
  expect(brief({ policy }, 'shadowed')).toEqual([[2, [0, 1]]]);
});

test('without accept_established, a stateless Accept is needed after a stateful one', () => {
  const policy = [{ srv: 'tcp/22' }, { srv: 'tcp/22', options: { stateless: true } }];
  expect(brief({ policy, options: { accept_established: false } }, 'shadowed')).toEqual([]);
  expect(brief({ policy }, 'shadowed')).toEqual([[1, [0]]]);
});

test('logging and accounting keep a rule from being redundant', () => {
  const [narrow, wide] = [{ srv: 'tcp/22' }, { srv: 'tcp' }];
  expect(brief({ policy: [narrow, wide] }, 'redundant')).toEqual([[0, [1]]]);
  for (const policy of [
    [{ ...narrow, log: true }, wide],
    [narrow, { ...wide, log: true }],
    [narrow, { action: 'Accounting' }, wide],
  ])
    expect(brief({ policy }, 'redundant')).toEqual([]);
});

test('a tag is followed into the rules that match it', () => {
  const policy = [{ srv: 'tcp/80', tag: 5, action: 'Continue' }, { srv: 'tag/5' }, { srv: 'tcp/80', action: 'Deny' }];
  expect(brief({ policy }, 'shadowed')).toEqual([[2, [1]]]);
});

describe('NAT', () => {
  const forward = { dst: '192.0.2.50', srv: 'tcp/80', toDst: '10.1.0.10' };
  const outbound = { src: '10.1.0.0/24', toSrc: 'eth0' };

  test.each(['split', 'before-policy'])(
    'rules are shadowed, and hide rules of the policy, in the order %s',
    (order) => {
      const spec = {
        options: { glacis_nat_order: order },
        nat: [
          forward,
          { ...forward, toDst: '10.1.0.11' },
          outbound,
          { ...outbound, src: '10.1.0.7', srv: 'udp' },
          { src: '10.1.0.8', dst: '20.0.0.0/8' },
        ],
        policy: [
          { dst: '192.0.2.50', srv: 'tcp/80' },
          { dst: '10.1.0.10', srv: 'tcp/80' },
        ],
      };
      const shadowed = findingsOf(spec, 'shadowed').map(({ ruleSet, position, actionDiffers }) => [
        ruleSet,
        position,
        actionDiffers,
      ]);
      expect(shadowed).toEqual([
        ['NAT', 1, true],
        ['NAT', 3, false],
        ['NAT', 4, true],
      ]);
      const [hidden, ...others] = findingsOf(spec, 'hidden-by-nat');
      expect([hidden, ...others]).toMatchObject([
        { ruleSet: 'Policy', position: 0, relatedRules: [{ ruleSet: 'NAT', position: 0 }] },
      ]);
      expect(runnerOf(subjectOf(spec).firewall)(hidden.example).translations.destination).toBeDefined();
    },
  );

  test('the policy sees a translated source only in the order before-policy', () => {
    const spec = { nat: [{ src: '10.1.0.7', toSrc: '192.0.2.50' }], policy: [{ src: '10.1.0.7', dst: '20.0.0.1' }] };
    expect(brief(spec, 'hidden-by-nat')).toEqual([]);
    expect(brief({ ...spec, options: { glacis_nat_order: 'before-policy' } }, 'hidden-by-nat')).toEqual([[0, [0]]]);
  });

  test('any address of a pool may be picked', () => {
    const spec = {
      nat: [{ ...forward, toDst: '10.1.0.10-10.1.0.12' }],
      policy: [{ dst: '10.1.0.10' }, { src: '20.0.0.1', dst: '10.1.0.12' }],
    };
    expect(brief(spec, 'shadowed')).toEqual([]);
  });

  test('a rule is redundant if a later one translates alike', () => {
    expect(brief({ nat: [{ ...outbound, src: '10.1.0.7' }, outbound] }, 'redundant')).toEqual([[0, [1]]]);
  });
});

test('irrelevant rules match nothing, or nothing that crosses the firewall', () => {
  const spec = {
    policy: [
      { src: [[]] },
      { src: '10.1.0.5', dst: '10.1.0.6' },
      { src: '20.0.0.1', dst: '30.0.0.1' },
      { srv: 'tcp', branch: 'side' },
    ],
    branches: { side: [{ srv: 'udp' }] },
  };
  expect(brief(spec, 'irrelevant')).toEqual([
    [0, []],
    [1, []],
    [0, [3]],
  ]);
});

test("unused objects and rule sets are found, but not the editor's own", () => {
  const extra =
    '<IPv4 id="a" name="spare" address="20.0.0.9" netmask="255.255.255.255"/>\n<ObjectGroup id="g" name="old"><ObjectRef ref="a"/></ObjectGroup>';
  const text = fwb({ policy: [{ src: [['20.0.0.1']] }, { src: '20.0.0.2', disabled: true }], branches: { side: [{}] } })
    .replace('<Library id="user" name="User">', `$&${extra}`)
    .replace('<AnyNetwork', '<ICMPService id="ping" name="ping" type="8" code="0"/>$&');
  const { findings } = checkPolicy(readPolicy(Buffer.from(text), 'f').policy);
  expect(findings.map(({ message }) => message)).toEqual([
    'no rule uses the address "spare"',
    'no rule uses the group "old"',
    'no rule branches to the rule set "side"',
  ]);
});

test('a comment waives the kinds that it names, and a misspelt kind is reported', () => {
  const rule = (comment: string) => ({ srv: 'tcp/22', comment });
  const policy = [
    { srv: 'tcp' },
    rule('Old.\r\nWaive: Shadowed, redundant (for the audit)'),
    rule('waive: redundant'),
    rule('waive: shadow'),
  ];
  const { findings, waived, diagnostics } = checkPolicy(policyOf({ policy, ipv6: true }));
  expect(findings.map(({ position }) => position)).toEqual([2, 3]);
  expect(waived).toMatchObject([{ kind: 'shadowed', position: 1, reason: 'for the audit' }]);
  expect(diagnostics).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('"shadow" cannot be waived') },
  ]);
});

test('a firewall that is past the limits is an error with its line', () => {
  const policy = Array.from({ length: 400 }, (_, n) => ({
    src: `20.${n >> 8}.${n & 255}.1`,
    dst: `30.${n & 255}.${n >> 8}.1`,
  }));
  for (const budget of [{ maxNodes: 1 << 14 }, { maxWork: 1000 }]) {
    const { findings, diagnostics } = checkPolicy(policyOf({ policy, ipv6: true }), budget);
    expect(findings).toEqual([]);
    expect(diagnostics).toMatchObject([{ severity: 'error', message: expect.stringContaining('too intricate') }]);
  }
});

test('a rule that is repeated costs the same each time', () => {
  const policy = Array.from({ length: 2000 }, (_, n) => ({ src: '20.0.0.0/8', action: n % 2 ? 'Deny' : 'Accept' }));
  const { findings, diagnostics } = checkPolicy(policyOf({ policy, ipv6: true }), { maxWork: 500_000 });
  expect(diagnostics).toEqual([]);
  expect(findings.filter(({ kind, related }) => kind === 'shadowed' && related.join() === '0')).toHaveLength(1999);
});

test('a rule that overlaps many equal ones names the first, and says that there are more', () => {
  const repeats = (length: number) => [...Array(length).fill({ src: '20.0.0.0/8' }), { srv: 'tcp/80', action: 'Deny' }];
  const first = Array.from({ length: 20 }, (_, n) => n);
  for (const length of [20, 21, 50])
    expect(findingsOf({ policy: repeats(length) }, 'correlation')).toMatchObject([
      { related: first, moreRelated: length > 20 },
    ]);
});

test('a check of some rules alone finds what the whole check finds about them', () => {
  const policy = policyOf({ interfaces: BENCH_INTERFACES, policy: overlappingRules('fw', 80) });
  const all = checkPolicy(policy, { firewalls: ['gw'] }).findings;
  const rules = new Set(all.filter(({ position }) => position! % 2).map(({ id }) => id));
  const some = checkPolicy(policy, { firewalls: ['gw'], rules }).findings;
  const gist = ({ kind, id, related }) => [kind, id, related];
  expect(some.map(gist)).toEqual(all.filter(({ id }) => rules.has(id)).map(gist));
  expect([some.length > 0, some.length < all.length]).toEqual([true, true]);
});
