import type { Policy } from '../model/objects.js';

export interface Unavailable {
  readonly error: string;
}

/** What a policy needs from outside its own text. The compiler reads no file and asks no name server itself. */
export interface Externals {
  /** Included files and compile-time tables, by their path from the policy's folder. */
  readonly files: Readonly<Record<string, Uint8Array | Unavailable>>;
  /** The addresses of compile-time DNS names. */
  readonly names: Readonly<Record<string, string[] | Unavailable>>;
}

export const NO_EXTERNALS: Externals = { files: {}, names: {} };

export interface Needs {
  readonly files: string[];
  readonly names: string[];
}

export function tablePath(location: string, dataDirectory: string): string {
  return location.replace(/^%DATADIR%[\\/]?/, () => (dataDirectory ? dataDirectory.replace(/\/?$/, '/') : ''));
}

/** The files and names that the enabled rules of these firewalls (by default, all) can reach. */
export function listExternals(policy: Policy, firewallIds?: readonly string[]): Needs {
  const needs = { files: new Set<string>(), names: new Set<string>() };
  const pending = new Set(firewallIds ?? [...policy.firewalls, ...policy.clusters].map(({ id }) => id));
  const owners = new Set(pending);
  for (const { source, destination } of policy.tests ?? [])
    for (const { id } of [source, destination].flatMap((field) => field?.objects ?? [])) pending.add(id);
  for (const id of pending) {
    const object = policy.objects.get(id);
    if (!object) continue;
    if (object.kind === 'table' && !object.runTime) needs.files.add(tablePath(object.location, ''));
    if (object.kind === 'dns' && !object.runTime) needs.names.add(object.hostName);
    if ('ruleSets' in object && owners.has(id)) for (const own of object.bindings?.values() ?? []) pending.add(own);
    if ('interfaces' in object && owners.has(id)) for (const own of object.interfaces) pending.add(own.id);
    if (object.kind === 'interface')
      for (const part of [...object.subInterfaces, ...(object.zone ?? [])]) pending.add(part.id);
    if (object.kind === 'group') for (const member of object.members) pending.add(member.id);
    if ('ruleSets' in object && owners.has(id)) for (const ruleSet of object.ruleSets) pending.add(ruleSet.id);
    for (const rule of 'rules' in object ? object.rules : []) {
      if (rule.disabled) continue;
      const fields = [rule.destination];
      if ('stateless' in rule || 'masquerade' in rule) fields.push(rule.source);
      if ('stateless' in rule && rule.action.kind === 'branch') pending.add(rule.action.ruleSet.id);
      if ('masquerade' in rule) fields.push(rule.translatedSource, rule.translatedDestination);
      if ('masquerade' in rule && rule.branch) pending.add(rule.branch.id);
      if ('metric' in rule) fields.push(rule.gateway);
      for (const field of fields) for (const reference of field?.objects ?? []) pending.add(reference.id);
    }
  }
  return { files: [...needs.files], names: [...needs.names] };
}
