/** The reader's own rules, each against what pf.conf(5) or pfctl's grammar says. */
import { expect, test } from 'vitest';
import { parseCidr } from '../../../compiler/model/ip.js';
import { Engine } from './engine.js';
import { parse } from './parser.js';

const ip = (text: string) => parseCidr(text)!.address;

function pass(text: string, { release = 75, direction = 'in', from = '10.0.0.1', ...more } = {}) {
  const engine = new Engine(parse(text, release), {
    interfaces: new Map([['em0', [parseCidr('192.0.2.1/24')!]]]),
    table: () => [],
  });
  const flow = {
    family: 4,
    protocol: 6,
    source: ip(from),
    destination: ip('192.0.2.1'),
    sourcePort: 4000,
    destinationPort: 80,
    tcpFlags: 2,
    ...more,
  };
  return engine.pass(flow as never, direction as 'in', 'em0');
}

test.each([
  ['nothing matches', '', true],
  ['the last match decides', 'pass all\nblock all', false],
  ['quick ends the walk', 'pass quick all\nblock all', true],
  ['quick ends it from inside an anchor', 'anchor "a" {\n pass quick all\n}\nblock all', true],
  ['the walk comes back from an anchor', 'anchor "a" {\n pass all\n}\nblock all', false],
  ['a quick anchor ends it if a rule matched', 'anchor "a" quick {\n pass all\n}\nblock all', true],
  ['a list of negations matches everything', 'block from { !10.0.0.1, !10.0.0.2 }', false],
  ['the longest prefix of a table decides', 'table <t> { 10.0.0.0/8, !10.0.0.0/24 }\nblock from <t>', true],
  ['a tag sticks though its rule is not the last', 'block all tag x\npass tagged x', true],
  ['>< leaves out its ends', 'block proto tcp to port 80 >< 90', true],
  ['a comment goes on after a backslash', '# so \\\nblock all', true],
  ['an interface stands for its network', 'block to (em0:network)', false],
])('%s', (_, text, passes) => expect(pass(text).passes).toBe(passes));

test('a stateful rule takes only an opening segment unless it says otherwise', () => {
  expect(pass('block all\npass all', { tcpFlags: 16 }).passes).toBe(false);
  expect(pass('block all\npass all flags any', { tcpFlags: 16 }).passes).toBe(true);
});

test('the older dialect translates by the first match, before filtering', () => {
  const text = 'nat from any to any -> 192.0.2.7\nnat from any to any -> 192.0.2.8\nblock from 10.0.0.1';
  expect(pass(text, { release: 45, direction: 'out' })).toMatchObject({
    passes: true,
    flow: { source: ip('192.0.2.7') },
  });
});

test('match translates at once, and pass only if it decides', () => {
  expect(pass('match out nat-to 192.0.2.7\nblock from 10.0.0.1', { direction: 'out' }).passes).toBe(true);
  expect(pass('pass out nat-to 192.0.2.7\nblock from 10.0.0.1', { direction: 'out' }).passes).toBe(false);
});

test.each([
  [45, 'pass all\nnat from any to any -> 192.0.2.7', /in order/],
  [45, 'match all', /syntax error/],
  [75, 'nat from any to any -> 192.0.2.7', /syntax error/],
  [75, 'pass quick in all', /syntax error/],
  [75, 'pass to port 80', /only apply to tcp\/udp/],
  [75, 'pass inet to ::1', /no valid combination/],
  [75, 'pass inet6 proto icmp', /address family/],
  [75, 'pass proto udp flags S/SA', /only apply to tcp/],
  [75, 'block return-rst all', /TCP rules/],
  [75, 'pass on match', /syntax error/],
  [75, `pass label "${'x'.repeat(64)}"`, /too long/],
  [75, `table <${'x'.repeat(32)}> persist`, /too long/],
  [75, 'pass in route-to (em0 192.0.2.9)', /syntax error/],
  [47, 'pass out no state nat-to 192.0.2.7', /require/],
  [75, 'anchor "a" {\n}\nanchor "a" {\n}', /already exists/],
])('release %i refuses %j', (release, text, message) => expect(() => parse(text, release)).toThrow(message));
