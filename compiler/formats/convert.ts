/** Conversion between the formats. Each result is read back and compared, so that no change of meaning goes unsaid. */
import { hash } from 'node:crypto';
import { diffFirewalls } from '../analysis/diff/diff.js';
import { diffText } from '../analysis/diff/text.js';
import { resolveFirewall } from '../compile.js';
import { Diagnostics, type Diagnostic } from '../diagnostic.js';
import type { Cluster, Firewall } from '../model/firewall.js';
import { formatCidr, formatIp } from '../model/ip.js';
import type { Policy } from '../model/objects.js';
import { listExternals, type Externals } from '../resolve/externals.js';
import type { ResolvedFirewall } from '../resolve/resolved.js';
import { listUnits } from '../resolve/units.js';
import { writeFwb } from './fwb-writer/write.js';
import { readPolicy } from './read.js';
import { writeYaml } from './yaml/write/write.js';

export interface Conversion {
  /** Absent if there are errors. */
  readonly text?: string;
  /** Some firewall treats some packet differently; the diagnostics say which. */
  readonly differs: boolean;
  readonly diagnostics: Diagnostic[];
}

/** A policy that was read from one format, in the other. */
export function convertPolicy(policy: Policy, to: 'yaml' | 'fwb', { keepIds = false } = {}): Conversion {
  const diagnostics = new Diagnostics();
  const text =
    to === 'yaml' ? writeYaml(policy, { keepIds }) : writeFwb(policy, diagnostics, (owner) => isBroken(policy, owner));
  if (diagnostics.failed) return { differs: false, diagnostics: diagnostics.all };
  const { policy: converted, diagnostics: faults } = readPolicy(new TextEncoder().encode(text), `the ${to} file`);
  const [fault] = faults.filter(({ severity }) => severity === 'error');
  if (fault)
    diagnostics.add(
      'error',
      { file: policy.file, line: 1 },
      `the result would be faulty on its line ${fault.line}: ${fault.message}`,
    );
  const differs = converted !== undefined && !fault && compare(policy, converted, diagnostics);
  return { text: diagnostics.failed ? undefined : text, differs, diagnostics: diagnostics.all };
}

function isBroken(policy: Policy, owner: Firewall | Cluster): boolean {
  const units = listUnits(policy).filter(({ firewall, cluster }) => firewall === owner || cluster === owner);
  return units.some(({ name }) => !resolveFirewall(policy, name, { externals: standIns(policy) }).firewall);
}

function compare(policy: Policy, converted: Policy, diagnostics: Diagnostics): boolean {
  const externals = standIns(policy);
  const [before, after] = [listUnits(policy), listUnits(converted)];
  let differs = false;
  for (const { name, firewall } of before) {
    const say = (severity: Diagnostic['severity'], message: string): void =>
      diagnostics.add(severity, firewall.at, `firewall "${name}" ${message}`);
    const firstError = (found: readonly Diagnostic[]): string =>
      found.find(({ severity }) => severity === 'error')?.message ?? '';
    const target = after.find((unit) => unit.name === name)?.firewall.platform.replace(/^(unknown)?$/, 'iptables');
    const [old, fresh] = [policy, converted].map((each) => resolveFirewall(each, name, { target, externals }));
    for (const found of [firewall, ...firewall.ruleSets].flatMap((each) => each.diagnostics))
      if (found.severity === 'warning') diagnostics.add('warning', found, `firewall "${name}": ${found.message}`);
    const wasValid = old?.firewall ?? resolveFirewall(policy, name, { externals }).firewall;
    if (!wasValid) {
      say('warning', `has errors, so its conversion cannot be checked: ${firstError(old?.diagnostics ?? [])}`);
    } else if (!old?.firewall || !fresh?.firewall) {
      say('error', `would not compile once converted: ${firstError(fresh?.diagnostics ?? [])}`);
    } else if (fingerprint(old.firewall) !== fingerprint(fresh.firewall)) {
      const diff = diffFirewalls({ firewall: old.firewall, policy }, { firewall: fresh.firewall, policy: converted });
      // A difference that needs addresses which the policy does not list counts too: it might let more through.
      const same = diff.equal && diff.unlisted.length === 0;
      if (!diff.identical)
        for (const line of diffText(diff, diff.equal)) say(same ? 'note' : 'warning', `after conversion: ${line}`);
      differs ||= !same;
    }
  }
  return differs;
}

/** Both sides get the same made-up content for each table and name, so nothing needs to be read or resolved. */
function standIns(policy: Policy): Externals {
  const { files, names } = listExternals(policy);
  const addresses = (key: string): string[] => {
    const number = BigInt(hash('sha256', key, 'buffer').readUInt16BE());
    return [formatIp(0xc6120000n + number, 4), formatIp((0x20010002n << 96n) + number, 6)];
  };
  return {
    files: Object.fromEntries(files.map((file) => [file, new TextEncoder().encode(addresses(file).join('\n'))])),
    names: Object.fromEntries(names.map((name) => [name, addresses(name)])),
  };
}

/** Everything that a firewall does, without what it calls things. */
function fingerprint({ devices, families, host }: ResolvedFirewall): string {
  const links = devices.map((device) => ({ ...device, addresses: device.addresses.map(formatCidr).sort() }));
  return JSON.stringify({ links, families, host }, function (this: { kind?: string }, key, value: unknown) {
    if (['origin', 'label', 'ruleId'].includes(key) || (key === 'name' && this.kind === 'custom')) return undefined;
    return typeof value === 'bigint' ? String(value) : value instanceof Map ? [...value] : value;
  });
}
