/** What the real pfctl and kernels refuse, or read in a way of their own. */
import { describe, expect, test } from 'vitest';
import { readPacket } from '../../../compiler/interpreter/packet-form.js';
import { Names } from '../../../compiler/targets/pf/names.js';
import { parse } from './parser.js';
import { journeys } from './reader.js';
import { fromEditor, SYSTEMS } from './support.js';

test.each([
  ['rdr inet proto tcp to port >= 1024 -> 10.0.0.1', /port operator/],
  ['no rdr inet proto tcp to port != 22', /port operator/],
  ['scrub in all reassemble tcp', /direction/],
  ['set limit tables 10', /unknown/],
])("the reader refuses %j, as FreeBSD's pfctl does", (text, message) => expect(() => parse(text, 45)).toThrow(message));

describe.each(SYSTEMS)('on %s', (os) => {
  test.each([
    ['tcp/1024-65535', 1024, 1023],
    ['tcp/0-1023', 1023, 1024],
    [['tcp/0-21', 'tcp/23-65535'], 23, 22],
  ])('the destination of %j is translated', (srv, inside, outside) => {
    const { send } = fromEditor(os, { policy: [{}], nat: [{ dst: '192.0.2.50', srv, toDst: '10.2.0.10' }] });
    expect([inside, outside].map((dport) => send({ dst: '192.0.2.50', dport }).dst)).toEqual([
      '10.2.0.10',
      '192.0.2.50',
    ]);
  });

  test("another program's anchor is met from inside ours", () => {
    const { text, host } = fromEditor(os, {
      policy: [{ branch: 'f2b/*' }, { dst: 'firewall' }, { dst: '10.2.0.0/24' }],
      branches: { 'f2b/*': [] },
    });
    const bans = parse('block quick from 10.1.0.66', 75);
    const follow = journeys(parse(text, os === 'freebsd' ? 45 : 75), host, {
      table: () => [],
      anchor: (name) => (name === 'f2b/*' ? bans : undefined),
    });
    for (const dst of ['10.1.0.1', '10.2.0.5']) {
      const verdict = (src) => follow(readPacket({ in: 'em1', src, dst, dport: 22 }, 0))?.verdict;
      expect(['10.1.0.5', '10.1.0.66'].map(verdict), dst).toEqual(['pass', 'drop']);
    }
  });

  test('TCP is reassembled together with all other scrubbing', () => {
    const options = { pf_do_scrub: true, pf_scrub_reassemble_tcp: true, pf_scrub_random_id: true };
    expect(fromEditor(os, { options }).text).toContain(
      os === 'freebsd' ? 'scrub inet all reassemble tcp random-id fragment reassemble' : 'scrub (reassemble tcp)',
    );
  });

  test('tables are limited only where pfctl knows that limit', () => {
    const { text, warnings } = fromEditor(os, { options: { pf_do_limit_tables: true, pf_limit_tables: 99 } });
    expect([text.includes('limit tables 99'), warnings.length]).toEqual(os === 'freebsd' ? [false, 1] : [true, 0]);
  });

  test('anchors nest no deeper than a kernel follows', () => {
    const chain = (length: number) => {
      const link = (n) => [n < length ? { src: { not: `10.1.0.${n + 1}` }, branch: `b${n + 1}` } : { action: 'Deny' }];
      const branches = Object.fromEntries(Array.from({ length }, (_, n) => [`b${n + 1}`, link(n + 1)]));
      return fromEditor(os, { policy: [...link(0), {}], branches });
    };
    expect(chain(24).send({ src: '10.1.0.99' }).verdict).toBe('drop');
    expect(chain(29).errors).toEqual([expect.stringMatching(/nest over 28 deep/)]);
  });

  test('the bits of ECN in a TOS byte are not matched in silence', () => {
    const deny = (tos) =>
      fromEditor(os, { policy: [{ srv: `<IPService protocol_num="0" tos="${tos}"/>`, action: 'Deny' }] });
    expect(deny(2).errors).toEqual([expect.stringMatching(/rule 0: .*ECN/)]);
    expect(deny(16).warnings).toEqual([expect.stringMatching(/rule 0: .*ECN/)]);
  });
});

test("the older dialect's anchors for NAT ask only what their grammar has", () => {
  const anchored = (...nat) => fromEditor('freebsd', { policy: [{}], nat, natBranches: { 'relayd/*': [] } });
  const branch = 'relayd/*';
  expect(anchored({ srv: 'tcp/21', branch }).text).toContain(
    'rdr-anchor "relayd/*" inet proto tcp from any to any port 21',
  );
  for (const srv of ['tcp/20-21', ['tcp/21', 'tcp/80'], 'tcp/1024>21'])
    expect(anchored({ srv, branch }).errors).toEqual([expect.stringMatching(/rule 0: .*one destination port/)]);
  expect(anchored({ srv: '<TagService tagcode="ipsec"/>', branch }).errors).toEqual([
    expect.stringMatching(/rule 0: .*cannot ask for a tag/),
  ]);
  expect(anchored({ in: 'em1', toSrc: '192.0.2.50' }, { branch }).warnings).toEqual([
    expect.stringMatching(/rule 1: .*before earlier NAT rules/),
  ]);
});

test('the level "debug" is not left to be taken for the keyword', () => {
  expect(fromEditor('openbsd', { options: { pf_set_debug: 'debug' } }).text).toContain('set debug "debug"');
});

test('a table that FreeBSD would not take in one request is reported', () => {
  const { firewall } = fromEditor('freebsd', {}).host;
  const warningsFor = (length: number) => {
    const warnings: string[] = [];
    const context = { firewall, dialect: { modern: false }, warn: (_, message) => warnings.push(message) };
    new Names(context as never).table(Array.from({ length }, (_, n) => `10.${n >> 8}.${n & 255}.1`));
    return warnings;
  };
  expect([65_535, 65_536].map(warningsFor)).toEqual([[], [expect.stringMatching(/net.pf.request_maxcount/)]]);
});
