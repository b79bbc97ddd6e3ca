import { compileFirewall, formatDiagnostic, readPolicy, resolveFirewall } from '../../compiler/index.js';
import { writeOutcome } from '../../compiler/interpreter/packet-form.js';
import { runnerOf } from '../analysis/support.js';

export const read = (text: string | Buffer) => readPolicy(Buffer.from(text), 'policy.fwb');

/** Everything that compiling a firewall reports at this severity. */
export function messagesOf(text: string | Buffer, { name = 'gw', target = 'nftables', severity = 'error' } = {}) {
  const { policy, diagnostics } = read(text);
  return [...diagnostics, ...(policy ? compileFirewall(policy, name, { target }).diagnostics : [])]
    .filter((each) => each.severity === severity)
    .map(formatDiagnostic);
}

/** The interpreter on a firewall of a file. Packets are TCP from eth0 to a host on eth1 unless they say otherwise. */
export function tracerOf(text: string, name = 'gw') {
  const { policy, diagnostics } = read(text);
  const resolved = policy && resolveFirewall(policy, name);
  if (!resolved?.firewall) throw new Error((resolved?.diagnostics ?? diagnostics).map(formatDiagnostic).join('\n'));
  const run = runnerOf(resolved.firewall);
  return (packet) => {
    const outcome = run({ in: 'eth0', src: '198.51.100.7', dst: '10.1.0.5', proto: 'tcp', ...packet });
    return { ...writeOutcome(outcome), mark: outcome.packet.mark };
  };
}

/** The ports, of those given, that pass. */
export function openPorts(text: string, ports: number[], packet = {}, name = 'gw') {
  const trace = tracerOf(text, name);
  return ports.filter((dport) => trace({ ...packet, dport }).verdict === 'pass');
}
