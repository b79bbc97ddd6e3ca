/** The kernel's time for the first packet of a flow, beside a floor that only tracks connections. */
import { compileFirewall } from '../../compiler/index.js';
import { PacketLab } from '../lab/packet-lab.js';
import { policyOf, type RuleSpec } from '../support/fwb.js';
import { BENCH_INTERFACES, campusPackets, campusRules } from './policies.js';

const PACKETS = 10_000;
const ROUNDS = 15;
const FLOOR = 'table inet floor { chain f { type filter hook forward priority 0; ct state new accept; }; }';
/** Dropping a packet at the end keeps it from opening a connection, so it is a new flow in every round. */
const SINK = 'table inet sink { chain p { type filter hook postrouting priority 500; policy drop; }; }';

const ROWS = [
  { rules: 1000, target: 'nftables', optimize: true, most: 1.6 },
  { rules: 10_000, target: 'nftables', optimize: true, most: 2 },
  { rules: 1000, target: 'nftables', optimize: false },
  { rules: 1000, target: 'iptables', optimize: true },
  { rules: 1000, target: 'iptables', optimize: false },
];

async function load(lab: PacketLab, policy: RuleSpec[], target: string, optimize: boolean): Promise<void> {
  const { artifact } = compileFirewall(policyOf({ interfaces: BENCH_INTERFACES, policy }), 'gw', { target, optimize });
  const loaders = { '.nft': ['nft', '-f', '-'], '.ipset': ['ipset', 'restore'], '.v4': ['iptables-restore'] };
  for (const [ending, loader] of Object.entries(loaders))
    for (const { name, preamble, content } of artifact!.files)
      if (name.endsWith(ending)) await lab.host.run(loader, { input: preamble + content });
}

export async function run(): Promise<boolean> {
  console.log('| Rules | Target | Optimizer | Floor, µs | Policy, µs | Times the floor | At most | |');
  console.log('| --- | --- | --- | --- | --- | --- | --- | --- |');
  let allMet = true;
  for (const { rules, target, optimize, most } of ROWS) {
    const policy = campusRules(rules);
    const labs = await Promise.all([0, 1].map(() => PacketLab.create(BENCH_INTERFACES, { observe: false })));
    try {
      await labs[0].host.run(['nft', FLOOR]);
      await load(labs[1], policy, target, optimize);
      for (const lab of labs) await lab.host.run(['nft', SINK]);
      const packets = campusPackets(policy, PACKETS);
      const timers = labs.map((lab) => lab.timer(packets));
      const best = [Infinity, Infinity];
      // Taking turns gives both the same share of whatever else the machine is doing.
      for (let round = 0; round < ROUNDS; round++)
        for (const side of [0, 1]) best[side] = Math.min(best[side], ((await timers[side]()) / PACKETS) * 1e6);
      const ratio = best[1] / best[0];
      const outcome = most === undefined ? ['', ''] : [most, ratio <= most ? 'met' : 'MISSED'];
      allMet &&= ratio <= (most ?? Infinity);
      const figures = [...best, ratio].map((value) => value.toFixed(2));
      console.log(`| ${[rules, target, optimize ? 'on' : 'off', ...figures, ...outcome].join(' | ')} |`);
    } finally {
      await Promise.all(labs.map((lab) => lab.close()));
    }
  }
  return allMet;
}
