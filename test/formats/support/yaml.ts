import { compileFirewall, formatDiagnostic, readPolicy, resolveFirewall } from '../../../compiler/index.js';
import { interpret } from '../../../compiler/interpreter/interpreter.js';
import { Network } from '../../../compiler/interpreter/network.js';
import { readPacket, writeOutcome } from '../../../compiler/interpreter/packet-form.js';

export const INTERFACES = `
    interfaces:
      wan: { device: eth0, address: [192.0.2.1/24, 2001:db8::1/64] }
      lan: { device: eth1, address: [10.1.0.1/24, 2001:db8:1::1/64] }
      dmz: { device: eth2, address: 10.2.0.1/24 }`;

/** A policy with the firewall "gw". Each of `lines` is one of its keys, in flow style. */
export function gateway(lines: string[], definitions = ''): string {
  return `glacis: 1\nfirewalls:\n  gw:${INTERFACES}\n${lines.map((line) => `    ${line}\n`).join('')}${definitions}`;
}

export function read(text: string | Uint8Array, files: Record<string, string> = {}) {
  const supplied = Object.fromEntries(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]));
  return readPolicy(Buffer.from(text), 'p.yaml', supplied);
}

/** Every error of reading the policy and of compiling one firewall. */
export function errorsOf(text: string, { name = 'gw', files = {}, target = undefined } = {}): string[] {
  const { policy, diagnostics } = read(text, files);
  const all = [...diagnostics, ...(policy ? compileFirewall(policy, name, { target }).diagnostics : [])];
  return all.filter(({ severity }) => severity === 'error').map(formatDiagnostic);
}

export function resolved(text: string | Uint8Array, name = 'gw', files = {}) {
  const { policy, diagnostics } = read(text, files);
  const result = policy && resolveFirewall(policy, name);
  if (!result?.firewall)
    throw new Error([...diagnostics, ...(result?.diagnostics ?? [])].map(formatDiagnostic).join('\n'));
  return { policy, firewall: result.firewall };
}

/** Traces packets such as `eth1 10.1.0.5 192.0.2.9 tcp 80`; the interface `-` is the firewall sending. */
export function tracer(text: string, name = 'gw', files = {}) {
  const { firewall } = resolved(text, name, files);
  const network = new Network(firewall);
  const runTime = { addresses: (set, family) => network.interfaceSet(set, family), guess: () => true };
  return (packet: string, more = {}) => {
    const [device, src, dst, proto, dport] = packet.split(' ');
    const form = { in: device === '-' ? null : device, src, dst, proto, dport, ...more };
    const outcome = interpret(firewall, readPacket(form, 0), network, runTime);
    return {
      ...writeOutcome(outcome),
      mark: outcome.packet.mark,
      rule: outcome.steps.findLast(({ stage }) => stage === 'policy')?.rule.origin.id,
    };
  };
}
