import { compileFirewall, formatDiagnostic, readPolicy } from '../../../compiler/index.js';
import { readPacket } from '../../../compiler/interpreter/packet-form.js';
import { disagreements, type Reader } from '../support/agreement.js';
import { Host } from '../support/host.js';

export const SIDES = `
    interfaces:
      outside: { device: Ethernet0, address: 192.0.2.1/24, zone: any, security-level: 0 }
      dmz: { device: Ethernet1, address: 10.2.0.1/24, zone: 10.2.0.0/24, security-level: 50 }
      inside: { device: Ethernet2, address: 10.1.0.1/24, zone: [10.1.0.0/24, 10.8.0.0/16], security-level: 100 }`;

/** A policy with one firewall. `body` is its further keys, each on a line of its own. */
export const yaml = (target: string, version: string, body: string, sides = SIDES) =>
  `glacis: 1\nfirewalls:\n  gw:\n    target: ${target}\n    version: "${version}"${sides}\n    ${body.trim()}\n`;

export function compile(text: string, options = {}) {
  const { policy, diagnostics: read } = readPolicy(Buffer.from(text), 'policy.yaml');
  if (!policy) throw new Error(read.map(formatDiagnostic).join('\n'));
  const { artifact, firewall, diagnostics } = compileFirewall(policy, 'gw', options);
  const said = (severity) => diagnostics.flatMap((each) => (each.severity === severity ? each.message : [])).join('\n');
  return { artifact: artifact!, diagnostics, errors: said('error'), warnings: said('warning'), firewall };
}

export function compiled(text: string, options = {}) {
  const result = compile(text, options);
  if (result.errors) throw new Error(result.errors);
  return { ...result, host: new Host(result.firewall!), text: result.artifact.files[0].content };
}

export const packet = (form) => readPacket({ proto: 'tcp', sport: 40000, ...form }, 1_800_000_000);

const BEHIND = {
  Ethernet0: ['198.51.100.7'],
  Ethernet1: ['10.2.0.20'],
  Ethernet2: ['10.1.0.5', '10.1.0.66', '10.1.0.99', '10.8.0.9', '10.8.0.25'],
};
const DESTINATIONS = [
  '192.0.2.1',
  '192.0.2.20',
  '10.1.0.1',
  '10.1.0.5',
  '10.2.0.10',
  '10.2.0.20',
  '198.51.100.7',
  '203.0.113.9',
];
const SERVICES = [
  { dport: 22 },
  { dport: 25 },
  { dport: 80 },
  { dport: 443 },
  { sport: 80, dport: 4000 },
  { sport: 80, dport: 4000, flags: 16 },
  { proto: 'udp', dport: 1500 },
];

/** Every kind of packet between the hosts around {@link SIDES}. */
export const PACKETS = Object.entries(BEHIND).flatMap(([device, sources]) =>
  sources.flatMap((src) =>
    DESTINATIONS.flatMap((dst) => SERVICES.map((service) => packet({ in: device, src, dst, ...service }))),
  ),
);

/** Whether a reader differs from the interpreter on these packets, once the text has been changed. */
export function differs(
  reader: Reader,
  { artifact, host, text }: ReturnType<typeof compiled>,
  change = (same: string) => same,
): boolean {
  return (
    disagreements(reader, { ...artifact, files: [{ ...artifact.files[0], content: change(text) }] }, host, PACKETS)
      .length > 0
  );
}

/** Exchanges the first line that matches one pattern with the first that matches another. */
export function swapLines(text: string, one: RegExp, other: RegExp): string {
  const lines = text.split('\n');
  const [first, second] = [one, other].map((pattern) => lines.findIndex((line) => pattern.test(line)));
  if (first < 0 || second < 0) throw new Error('no such line');
  [lines[first], lines[second]] = [lines[second], lines[first]];
  return lines.join('\n');
}

/** Enters a configuration over another, line by line, and gives the lines after which a packet has neither one's verdict. */
export function gaps(
  device: () => { load(text: string); enter(line: string) },
  verdicts: (device) => string[],
  old: string,
  fresh: string,
): string[] {
  const [before, after] = [old, fresh].map((text) => verdicts(device().load(text)));
  if (before.join() === after.join()) throw new Error('the two policies must differ');
  const live = device().load(old);
  const found = fresh.split('\n').filter((line) => {
    live.enter(line);
    return verdicts(live).some((verdict, index) => verdict !== before[index] && verdict !== after[index]);
  });
  return verdicts(live).join() === after.join() ? found : [...found, 'the end'];
}
