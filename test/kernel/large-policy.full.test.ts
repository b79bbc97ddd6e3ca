import { expect, it } from 'vitest';
import { compileFirewall } from '../../compiler/index.js';
import { isExpected } from '../../compiler/interpreter/expectation.js';
import { BENCH_INTERFACES, campusPackets, campusRules } from '../bench/policies.js';
import { inLab } from '../lab/packet-lab.js';
import { fwb, policyOf } from '../support/fwb.js';
import { interpreterOf, resolvedOf } from '../support/random-policy.js';

/** The same in IPv6: each IPv4 address becomes the last 32 bits of one. */
function inIpv6<T>(value: T): T {
  const group = (high, low) => (high * 256 + Number(low)).toString(16);
  const text = JSON.stringify(value).replace(
    /(\d+)\.(\d+)\.(\d+)\.(\d+)(?:\/(\d+))?/g,
    (_, a, b, c, d, prefix) => `2001:db8::${group(a, b)}:${group(c, d)}${prefix ? `/${96 + Number(prefix)}` : ''}`,
  );
  return JSON.parse(text);
}

it.each([4, 6])('lookups with keys of two fields agree with the interpreter over IPv%i', async (family) => {
  const convert = family === 4 ? (same) => same : inIpv6;
  const rules = campusRules(2500);
  const host = convert({ eth0: [BENCH_INTERFACES.eth0], eth1: [BENCH_INTERFACES.eth1] });
  const spec = { interfaces: host, policy: convert(rules), ipv6: family === 6 };
  const { content } = compileFirewall(policyOf(spec), 'gw', { target: 'nftables' }).artifact!.files[0];
  expect(content).toMatch(/addr & \S+ \. ip6? [sd]addr & \S+ vmap/);
  expect(content).toMatch(/addr & \S+ \. tcp dport & \d+ vmap/);

  const packets = convert(campusPackets(rules, 2000));
  const seen = await inLab(host, async (lab) => {
    await lab.apply(fwb(spec), 'nftables');
    return lab.send(packets);
  });
  const trace = interpreterOf(resolvedOf(spec), { host });
  const outcomes = packets.map((packet) => trace(packet));
  expect(outcomes.filter(({ verdict }) => verdict === 'pass').length).toBeGreaterThan(800);
  expect(packets.filter((_, index) => !isExpected(outcomes[index], seen[index].fate)).slice(0, 3)).toEqual([]);
});
