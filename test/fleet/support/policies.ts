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

export const COMPANY_YAML = readFileSync('examples/company.yaml', 'utf8');

export function withText(from: string | RegExp, to: string, policy = COMPANY_YAML) {
  return edited(policy, from, to);
}

/** Firewalls that share one rule for a port. The first is labelled `canary`, and each has the address 192.0.2.N. */
export function webFleet(names: string[], port: number, before = 'accept: tcp/7443, from: firewall') {
  const firewall = (name: string, index: number) =>
    `  ${name}: { labels: { ${index === 0 ? 'canary: yes, ' : ''}site: s${index % 2} }, interfaces: { eth0: 192.0.2.${index + 1}/24 } }`;
  return [
    'glacis: 1',
    'addresses: { Blocklist: { table: blocklist.txt } }',
    'templates:',
    '  web:',
    '    applies-to: all',
    '    before:',
    '      - { name: listed, deny: any, from: Blocklist }',
    `      - { name: agent, ${before} }`,
    `      - { name: web, accept: tcp/${port}, to: firewall }`,
    '      - { name: rest, deny: any }',
    'firewalls:',
    ...names.map(firewall),
    '',
  ].join('\n');
}

/** No two branches are alike. Changed, a port moves on each, the last but one opens it to all, and the last is faulty. */
export function branchPolicy(count: number, isChanged: boolean) {
  const branch = (index: number) => {
    const from = isChanged && index === count - 2 ? '' : 'from: 172.16.0.9, ';
    const target = isChanged && index === count - 1 ? 'target: iosacl, ' : '';
    return `  b${index}: { ${target}rules: [{ accept: tcp/${isChanged ? 9102 : 8730}, ${from}to: 10.0.${index}.9 }] }\n`;
  };
  return `glacis: 1\nfirewalls:\n${Array.from({ length: count }, (_, index) => branch(index)).join('')}`;
}
