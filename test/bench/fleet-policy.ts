import { Random } from '../support/random.js';

export const RULES = 100;
const OWN_RULES = 10;

export const nameOf = (index: number) => `fw${index}`;

/** Where a simulated firewall says that it is, and where it finds the controller. */
export function pathOf(index: number) {
  const destination = '192.0.2.200';
  return {
    source: `100.${64 + (index >> 8)}.${index & 255}.2`,
    destination,
    host: destination,
    port: 7443,
    device: 'eth0',
    inUse: true,
  };
}

/**
 * Each firewall has 100 rules, and no two compile alike: a template's 90 speak of its own inside network, and 10 are
 * its own. Each `version` changes one rule on every firewall.
 */
export function fleetPolicy(indices: number[], version: number, addressOf = (index: number) => pathOf(index).source) {
  const service = (random: Random) =>
    `${random.next() < 0.15 ? 'deny' : 'accept'}: ${random.next() < 0.8 ? 'tcp' : 'udp'}/${random.int(1024, 30_000)}`;
  const place = (random: Random) =>
    `172.${random.int(16, 31)}.${random.int(0, 255)}.${random.next() < 0.6 ? random.int(1, 254) : '0/24'}`;
  const shared = new Random(1);
  const lines = ['glacis: 1', 'templates:', '  branch:', '    applies-to: all', '    before:'];
  lines.push(
    '      - { id: agent, accept: tcp/7443, from: firewall }',
    `      - { id: changing, accept: tcp/${100 + version}, to: lan.network }`,
  );
  for (let rule = 2; rule < RULES - OWN_RULES; rule++) {
    const [from, to] = shared.next() < 0.5 ? ['lan.network', place(shared)] : [place(shared), 'lan.network'];
    lines.push(`      - { id: shared${rule}, ${service(shared)}, from: ${from}, to: ${to} }`);
  }
  lines.push('firewalls:');
  for (const index of indices) {
    const [random, lan] = [new Random(index + 2), `10.${index >> 8}.${index & 255}`];
    const interfaces = `{ wan: { device: eth0, address: ${addressOf(index)}/24 }, lan: { device: eth1, address: ${lan}.1/24 } }`;
    lines.push(`  ${nameOf(index)}:`, `    interfaces: ${interfaces}`, '    rules:');
    for (let rule = 0; rule < OWN_RULES; rule++)
      lines.push(
        `      - { id: f${index}r${rule}, ${service(random)}, from: ${place(random)}, to: ${lan}.${random.int(2, 254)} }`,
      );
  }
  return `${lines.join('\n')}\n`;
}
