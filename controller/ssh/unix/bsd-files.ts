import { pfRuleset, pfTableOf } from '../../../proto/applying/pf.js';
import type { Artifact } from '../../../proto/messages.js';
import { sha256 } from '../../../proto/signing.js';
import { fileOf, lines, prefixesOf, setsOf, type Contents, type Files } from './files.js';

const FIRST_POOL = 1_000_000_000;

export function pf(artifact: Artifact, contents: Contents): Files {
  const files: Files = { 'pf.conf': pfRuleset(artifact) };
  for (const slot of artifact.slots) {
    const [table, prefixes] = [pfTableOf(slot), prefixesOf(contents.get(slot.name))];
    const declaration = new RegExp(`^table <${table}> persist$`, 'm');
    if (!declaration.test(files['pf.conf']!)) throw new Error(`the ruleset has no table for "${slot.label}"`);
    // Even an empty list makes the load replace what the table held.
    files['pf.conf'] = files['pf.conf']!.replace(declaration, `$& { ${prefixes.join(' \\\n  ')} }`);
    files[`table.${table}`] = lines(prefixes);
  }
  return files;
}

/** A slot's pool gets a number that follows from its content, as a constant pool has. */
export function ipfilter(artifact: Artifact, contents: Contents): Files {
  const numbers = new Map<string, string>();
  const pools = new Map<string, string>();
  const unfilled = new Set(setsOf(artifact, contents).map(({ slot, family }) => `${slot.name} ${family}`));
  for (const line of fileOf(artifact, 'ippool.conf').split('\n')) {
    const [, role, number = ''] = /^table role = (\w+) type = tree number = (\d+) /.exec(line) ?? [];
    const [, name, family] = /# slot (\w+) ([46])$/.exec(line) ?? [];
    if (!role) continue;
    let text = line;
    if (name) {
      const entries = prefixesOf(contents.get(name), [Number(family)]).join(';\n');
      numbers.set(number, String(FIRST_POOL + (sha256(`${number} ${entries}`).readUIntBE(0, 6) % FIRST_POOL)));
      text = `table role = ${role} type = tree number = ${numbers.get(number)} { ${entries}; };`;
      unfilled.delete(`${name} ${family}`);
    }
    const key = `${role} ${numbers.get(number) ?? number}`;
    if (pools.has(key)) throw new Error('two pools of the ruleset have one number');
    pools.set(key, text);
  }
  if (unfilled.size > 0) throw new Error('the ruleset has no pool for one of its run-time sets');
  const renumbered = (name: string): string =>
    fileOf(artifact, name).replace(/(?<=\bpool\/)\d+/g, (number) => numbers.get(number) ?? number);
  return {
    'ipf.conf': renumbered('ipf.conf'),
    'ipnat.conf': renumbered('ipnat.conf'),
    'ippool.conf': lines([...pools.values()]),
    'pools.list': lines([...pools.keys()]),
    ...Object.fromEntries([...pools].map(([key, text]) => [`pool.${key.replace(' ', '.')}`, text])),
  };
}

export function ipfw(artifact: Artifact, contents: Contents): Files {
  const swaps = setsOf(artifact, contents).flatMap(({ slot, family, prefixes }) => [
    `table glacis_${slot.name}_${family} create type addr missing`,
    'table glacis_spare create type addr missing',
    'table glacis_spare flush',
    ...prefixes.map((prefix) => `table glacis_spare add ${prefix}`),
    `table glacis_spare swap glacis_${slot.name}_${family}`,
    'table glacis_spare destroy',
  ]);
  return { 'ipfw.rules': fileOf(artifact, 'ipfw.rules'), 'sets.rules': lines(swaps) };
}
