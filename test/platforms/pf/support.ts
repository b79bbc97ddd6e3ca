import { compileFirewall, formatDiagnostic, readPolicy } from '../../../compiler/index.js';
import { readPacket } from '../../../compiler/interpreter/packet-form.js';
import { policyOf, type FirewallSpec } from '../../support/fwb.js';
import { Host } from '../support/host.js';
import { journeysOf, readPf } from './reader.js';

export const SUBJECT = { target: 'pf', reader: readPf };
export const SYSTEMS = ['openbsd', 'freebsd'] as const;

/** What a random policy may have that pf has no way to say. */
export const REFUSALS = /cannot ask|destination of the firewall's own packets|chooses only later/;

export const THREE_LEGS = { em0: '192.0.2.1/24', em1: '10.1.0.1/24', em2: '10.2.0.1/24' };

export function compiled(policy, options = {}) {
  const { artifact, firewall, diagnostics } = compileFirewall(policy, 'gw', options);
  const said = (severity) => diagnostics.filter((each) => each.severity === severity).map(({ message }) => message);
  const host = firewall && new Host(firewall);
  const follow = artifact && journeysOf(artifact, host!);
  return {
    artifact: artifact!,
    host: host!,
    text: artifact?.files[0].content ?? '',
    errors: said('error'),
    warnings: said('warning'),
    notes: said('note'),
    /** TCP from the LAN to the outside, unless it says otherwise. */
    send: ({ tag, ...form }: Record<string, unknown> = {}) => {
      if (!follow) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
      return follow({
        ...readPacket({ in: 'em1', src: '10.1.0.5', dst: '198.51.100.7', dport: 80, ...form }, 0),
        tag: tag as string,
      })!;
    },
  };
}

/** A firewall as Firewall Builder's editor keeps one for pf. The reader has parsed the result. */
export function fromEditor(os: string, spec: FirewallSpec, options = {}) {
  return compiled(policyOf({ platform: 'pf', os, version: '7.5', interfaces: THREE_LEGS, ...spec }), options);
}

/** `body` is the firewall's keys, each on a line of its own. */
export function fromYaml(body: string, objects = '') {
  const text = `glacis: 1\n${objects}firewalls:\n  gw:\n    target: pf\n${body.replace(/^/gm, '    ')}\n`;
  const { policy, diagnostics } = readPolicy(Buffer.from(text), 'policy.yaml');
  if (!policy) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return compiled(policy, { verify: true });
}
