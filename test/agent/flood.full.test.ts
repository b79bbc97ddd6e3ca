import { expect, test } from 'vitest';
import { Lab, soon } from './support/lab.js';

const FLOOD = `
import socket
receiver = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
receiver.bind(('127.0.0.1', 1))
while True: receiver.sendto(b'x', ('127.0.0.1', 1))`;

/** Each packet must be found in one set of every kind. The long run of rules keeps it in the old ones for a while. */
function ruleset(round) {
  const content = `table inet glacis {
    counter c_found { }
    counter c_missed { }
    set own_4 { type ipv4_addr; flags interval; }
    chain input { type filter hook input priority 0; policy drop; goto first; }
    chain first {
      ${Array.from({ length: 250 }, (_, n) => `ip saddr 192.0.2.${n} drop`).join('\n')}
      udp dport vmap { 1 : goto second, ${round + 2} : drop }
      counter name c_missed
    }
    chain second {
      udp dport { 1-3, 7-9 } ip saddr . udp dport { 127.0.0.0/8 . 1-3, 10.0.0.0/8 . 7-9 } ip saddr @own_4 counter name c_found accept
      counter name c_missed
    }
  }`;
  return {
    target: 'nftables',
    files: [{ name: 'glacis.nft', content }],
    slots: [{ name: 'own', label: 'lo', kind: 'interface', source: 'lo', families: [4], lookups: [] }],
    counters: ['found', 'missed'].map((ruleId) => ({ name: `c_${ruleId}`, ruleId })),
    host: { kernel: [], addresses: [], routes: [], markRoutes: [], scripts: [] },
  };
}

// Replacing these sets in a single transaction misses several packets of such a flood each time.
test('nftables: no packet of a flood misses a verdict map or an interval set while they are replaced', async () => {
  const lab = await Lab.create('nftables');
  await lab.start('--check-interval', '1h');
  const apply = (round) =>
    lab.ask('apply', { policy: { firewall: 'fw', artifact: ruleset(round), grant: { tableBase: '/' } } });
  const packets = async () => (await lab.status()).counters.map((counter) => Number(counter.packets));
  await apply(0);
  lab.fw.host.spawn(['python3', '-c', FLOOD]);
  await soon(async () => (await packets())[0]).toBeGreaterThan(0);
  for (let round = 1; round <= 30; round++) {
    await lab.fw.host.ip(`address ${round % 2 ? 'add' : 'delete'} 127.0.0.0/32 dev lo`);
    await apply(round);
  }
  const [found, missed] = await packets();
  expect(found).toBeGreaterThan(10_000);
  expect(missed).toBe(0);
});
