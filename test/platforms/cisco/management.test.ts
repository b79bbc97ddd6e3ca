import { expect, it } from 'vitest';
import { applianceFor } from './appliance.js';
import { compiled, packet, SIDES, yaml } from './policies.js';

it('a rule against forged sources does not close a dynamic interface to management', () => {
  const rules = `rules:
      - { deny: any, in: outside, from: [outside.address, inside.network] }
      - { accept: [ssh, ping], from: 198.51.100.7, to: firewall }`;
  const { text, host, warnings } = compiled(yaml('pix', '9.8', rules, SIDES.replace('192.0.2.1/24', 'dynamic')));
  const device = applianceFor(host, text).load(text);
  const send = (src) => device.send(packet({ in: 'Ethernet0', src, dst: '100.65.0.2', dport: 22 })).fate?.verdict;
  expect(['198.51.100.7', '198.51.100.8'].map(send)).toEqual(['pass', 'drop']);
  expect(warnings).toBe('');
});

it('no interface is given the name that stands for all', () => {
  const sides = SIDES.replace('device: Ethernet1', 'device: Ethernet1, label: any');
  const { text } = compiled(yaml('pix', '9.8', 'nat: [{ in: dmz, out: outside, masquerade: true }]', sides));
  expect(text).toContain('nat (ifany,outside)');
});
