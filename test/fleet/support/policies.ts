import { readFileSync } from 'node:fs';

export const COMPANY = readFileSync('examples/company.fwb', 'utf8');

function edited(policy: string, from: string | RegExp, to: string) {
  const result = policy.replace(from, to);
  if (result === policy) throw new Error(`the example policy no longer holds ${from}`);
  return result;
}

/** Switches one rule on or off. */
export function withRule(id: string, enabled: boolean, policy = COMPANY) {
  return edited(policy, new RegExp(`(id="${id}" disabled=)"\\w+"`), `$1"${enabled ? 'False' : 'True'}"`);
}

/** Makes one of the firewalls' rules name an object that does not exist. */
export function withBrokenRule(id: string, policy = COMPANY) {
  return edited(policy, new RegExp(`(id="${id}" [^]*?<ServiceRef ref=)"[^"]+"`), '$1"missing"');
}

export function withInactive(firewall: string, policy = COMPANY) {
  return edited(policy, `<Firewall id="${firewall}"`, `<Firewall inactive="True" id="${firewall}"`);
}
