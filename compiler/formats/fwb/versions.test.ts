/** The shapes that earlier versions of the format had. */
import { expect, it } from 'vitest';
import { openPorts, tracerOf } from '../../../test/support/fates.js';

const PORTS = [1, 2, 3];
const OBJECTS = PORTS.map(
  (port) => `<TCPService id="p${port}" name="p${port}" dst_range_start="${port}" dst_range_end="${port}"/>`,
);
const rule = (action, port, inside = '') =>
  `<PolicyRule action="${action}"><Src><ObjectRef ref="sysid0"/></Src><Dst><ObjectRef ref="sysid0"/></Dst>
   <Srv><ServiceRef ref="${port ? `p${port}` : 'sysid1'}"/></Srv>${inside}</PolicyRule>`;
const options = (tag, values) =>
  `<${tag}>${Object.entries(values)
    .map(([name, value]) => `<Option name="${name}">${value}</Option>`)
    .join('')}</${tag}>`;
const firewall = (policy, { onEth0 = '', settings = {} } = {}) =>
  `<Firewall id="gw" name="gw" platform="iptables">${policy}
   <Interface id="i0" name="eth0"><IPv4 id="a0" address="192.0.2.1" netmask="255.255.255.0"/>${onEth0}</Interface>
   <Interface id="i1" name="eth1"><IPv4 id="a1" address="10.1.0.1" netmask="255.255.255.0"/></Interface>
   ${options('FirewallOptions', { accept_new_tcp_with_no_syn: 'True', ...settings })}</Firewall>`;
const file = (version, body) =>
  `<FWObjectDatabase version="${version}"><Library id="user">${OBJECTS.join('')}${body}</Library></FWObjectDatabase>`;

it('reads a listing with no database around it, and no positions, directions or names', () => {
  const listing = `${OBJECTS.join('\n')}${firewall(`<Policy>${rule('Deny', 1)}${rule('Accept')}</Policy>`)}`;
  expect(openPorts(listing, PORTS)).toEqual([2, 3]);
});

it("puts an interface's own rules first, and only on that interface", () => {
  const onEth0 = `<InterfacePolicy>${rule('Deny', 2)}</InterfacePolicy>`;
  const text = file('2.0.3', firewall(`<Policy>${rule('Accept')}</Policy>`, { onEth0 }));
  expect(openPorts(text, PORTS)).toEqual([1, 3]);
  expect(openPorts(text, PORTS, { in: 'eth1', src: '10.1.0.9' })).toEqual(PORTS);
});

it('reads a branch that is inside its rule', () => {
  const inner = `${options('PolicyRuleOptions', { branch_name: 'inner' })}<Policy id="inner">${rule('Deny', 1)}${rule('Accept', 2)}</Policy>`;
  const text = file(
    '2.1.15',
    firewall(`<Policy id="top">${rule('Branch', 0, inner)}${rule('Accept', 1)}${rule('Accept', 3)}</Policy>`),
  );
  expect(openPorts(text, PORTS)).toEqual([2, 3]);
});

it('finds the top rule set and a branch by their names', () => {
  const branch = rule('Branch', 2, options('PolicyRuleOptions', { branch_name: 'inner' }));
  const sets = `<Policy id="inner" name="inner">${rule('Accept')}</Policy><Policy id="top" name="Policy">${branch}</Policy>`;
  expect(openPorts(file('8', firewall(sets)), PORTS)).toEqual([2]);
});

it.each([
  ['False', 'drop'],
  ['True', 'pass'],
])('takes Tag for an action, which accepts if classify_mark_terminating is %s', (terminating, verdict) => {
  const policy = `<Policy top_rule_set="True">${rule('Tag', 1, options('PolicyRuleOptions', { tagvalue: 9 }))}</Policy>`;
  const text = file('17', firewall(policy, { settings: { classify_mark_terminating: terminating } }));
  expect(tracerOf(text)({ dport: 1 })).toMatchObject({ verdict, mark: 9 });
});

it.each([
  ['2.1.5', []],
  ['2.1.15', [1]],
])('knows whether Deny looked at state in version %s', (version, open) => {
  const stateless = options('PolicyRuleOptions', { stateless: 'True' });
  const policy = `<Policy>${rule('Deny', 1, '<PolicyRuleOptions/>')}${rule('Accept', 1, stateless)}</Policy>`;
  expect(openPorts(file(version, firewall(policy)), PORTS, { state: 'established' })).toEqual(open);
});
