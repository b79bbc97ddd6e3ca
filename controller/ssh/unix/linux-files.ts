import { parseRuleset, TABLE } from '../../../proto/applying/nftables.js';
import type { Artifact } from '../../../proto/messages.js';
import { fileOf, lines, setsOf, type Contents, type Files } from './files.js';

export function nftables(artifact: Artifact, contents: Contents): Files {
  const rules = fileOf(artifact, 'glacis.nft');
  if (parseRuleset(rules).length === 0) throw new Error('the ruleset is empty');
  const [load, fill] = [[`table ${TABLE}`, `delete table ${TABLE}`, rules], [] as string[]];
  for (const { slot, family, prefixes } of setsOf(artifact, contents)) {
    const name = `${slot.name}_${family}`;
    const elements = prefixes.length > 0 ? `{ ${prefixes.join(',\n')} }` : '';
    const body = `type ipv${family}_addr; flags interval;${elements && ` elements = ${elements}`}`;
    load.push(`table ${TABLE} {\nset ${name} { ${body} }\n}`);
    fill.push(`flush set ${TABLE} ${name}`, ...(elements ? [`add element ${TABLE} ${name} ${elements}`] : []));
    for (const { chain, field, onHit } of slot.lookups.filter((lookup) => lookup.family === family))
      load.push(`insert rule ${TABLE} ${chain} ${field} @${name} ${onHit}`);
  }
  return { 'glacis.nft': lines(load), 'sets.nft': lines(fill) };
}

/** The chains are laid out as the agent lays them out, so that one can take over. */
export function iptables(artifact: Artifact, contents: Contents): Files {
  const rulesOf = (name: string): string[] =>
    fileOf(artifact, name)
      .split('\n')
      .filter((line) => line !== '' && !line.startsWith('#'))
      .flatMap((line) => {
        const [, hook, entry] = /^-A ([A-Z]+) -j (GLACIS-0-\S+)$/.exec(line) ?? [];
        const via = `GLACIS-${hook}`;
        if (hook)
          return [`:${via} - [0:0]`, `-A ${via} -m comment --comment serial_0 -g ${entry}`, `-A ${hook} -j ${via}`];
        if (/^(\*\w+$|COMMIT$|(:|-A )GLACIS-0-)/.test(line)) return line;
        throw new Error('the ruleset reaches outside our chains');
      });
  const sets = new Map<string, { type: string; entries: string[] }>();
  for (const line of fileOf(artifact, 'sets.ipset').split('\n')) {
    const [, verb, name = '', rest = ''] = /^(create|add) (glacis_\w+) (.+)$/.exec(line) ?? [];
    if (verb === 'create') sets.set(name, { type: rest, entries: [] });
    else sets.get(name)?.entries.push(rest);
  }
  for (const { slot, family, prefixes } of setsOf(artifact, contents)) {
    const type = `hash:net family ${family === 4 ? 'inet' : 'inet6'} maxelem ${Math.max(65_536, prefixes.length)}`;
    sets.set(`glacis_${slot.name}_${family}`, { type, entries: prefixes });
  }
  const swaps = [...sets].flatMap(([name, { type, entries }]) => [
    `create glacis_spare ${type}`,
    ...entries.map((entry) => `add glacis_spare ${entry}`),
    `swap glacis_spare ${name}`,
    'destroy glacis_spare',
  ]);
  return {
    'rules.v4': lines(rulesOf('rules.v4')),
    'rules.v6': lines(rulesOf('rules.v6')),
    'sets.list': lines([...sets].map(([name, { type }]) => `${name} ${type}`)),
    'sets.ipset': lines(swaps),
  };
}
