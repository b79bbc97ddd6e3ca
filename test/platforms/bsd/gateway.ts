/** A small office behind a firewall, for tests that follow whole connections. */
import { compileFirewall, formatDiagnostic } from '../../../compiler/index.js';
import { formatIp } from '../../../compiler/model/ip.js';
import { policyOf, type FirewallSpec } from '../../support/fwb.js';
import { Host } from '../support/host.js';
import { address, type Datagram } from './bsd.js';
import { machineOf } from './subjects.js';

export const TARGETS = ['ipfilter', 'ipfw'];
export const OFFICE = { em0: '192.0.2.1/24', em1: '10.1.0.1/24', em2: '10.2.0.1/24' };

export function compile(target: string, spec: FirewallSpec) {
  const policy = policyOf({ interfaces: OFFICE, ...spec });
  const { artifact, firewall, diagnostics } = compileFirewall(policy, spec.name ?? 'gw', { target });
  const messages = (severity: string) =>
    diagnostics.flatMap((each) => (each.severity === severity ? each.message : []));
  const text = artifact?.files.map(({ content }) => content).join('') ?? '';
  return { artifact, firewall, diagnostics, text, errors: messages('error'), warnings: messages('warning') };
}

export function gateway(target: string, spec: FirewallSpec) {
  const compiled = compile(target, spec);
  if (!compiled.artifact) throw new Error(compiled.diagnostics.map(formatDiagnostic).join('\n'));
  const host = new Host(compiled.firewall!);
  const machine = machineOf(compiled.artifact, host);
  /** What comes out, as `tcp 192.0.2.1:4000 > 203.0.113.9:80 em0`, or else the verdict. */
  const send = (text: string, more: Partial<Datagram> = {}) => {
    const { verdict, with: answer, packet, out } = machine.send({ ...datagram(text), ...more });
    return verdict === 'pass' ? `${describe(packet)} ${out ?? 'delivered'}` : (answer ?? verdict);
  };
  return { ...compiled, artifact: compiled.artifact, host, machine, filter: machine.filter, send };
}

/** `tcp 10.1.0.10:4000 > 203.0.113.9:80 em1`, ending with the interface that it arrives by, if any. */
export function datagram(text: string): Datagram {
  const [protocol, from, , to, received] = text.split(' ');
  const [[src, sport], [dst, dport]] = [from, to].map((end) => end.split(':'));
  const proto = { icmp: 1, tcp: 6, udp: 17 }[protocol] ?? Number(protocol);
  const rest = sport ? { sport: Number(sport), dport: Number(dport), flags: 2 } : { type: 8, code: 0 };
  return { family: 4, proto, src: address(src).value, dst: address(dst).value, received, ...rest };
}

function describe({ proto, src, dst, sport, dport }: Datagram) {
  const end = (host: bigint, port?: number) => formatIp(host, 4) + (port === undefined ? '' : `:${port}`);
  return `${{ 1: 'icmp', 6: 'tcp', 17: 'udp' }[proto] ?? proto} ${end(src, sport)} > ${end(dst, dport)}`;
}
