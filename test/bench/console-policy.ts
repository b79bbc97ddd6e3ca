/** One firewall, `core`, with many rules, and branches with few. Every hundredth rule has a negation and a group. */
export function largePolicy(firewalls: number, rules: number) {
  const rule = (index: number) => {
    const [verb, network] = [index % 7 === 3 ? 'deny' : 'accept', `10.${index >> 8}.${index & 255}.0/24`];
    const [service, to] =
      index % 100 === 0 ? ['web', 'not Servers'] : [`tcp/${1024 + (index % 500)}`, `172.16.0.${1 + (index % 250)}`];
    return `      - { name: Rule ${index}, ${verb}: ${service}, from: ${network}, to: ${to} }`;
  };
  const branch = (index: number) => `  branch-${index + 1}: { labels: { site: s${(index + 1) % 10} } }`;
  return [
    'glacis: 1',
    'addresses: { Servers: 172.16.0.0/24 }',
    'services: { web: [http, https] }',
    'firewalls:',
    '  core:',
    '    rules:',
    ...Array.from({ length: rules }, (_, index) => rule(index)),
    ...Array.from({ length: firewalls - 1 }, (_, index) => branch(index)),
    '',
  ].join('\n');
}
