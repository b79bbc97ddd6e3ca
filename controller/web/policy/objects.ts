import { groupedBy } from '../../../compiler/collections.js';
import { networkOf, parseCidr, parseIp, type Ip } from '../../../compiler/model/ip.js';
import type { GridField, GridObject, GridRule } from '../../api.js';

export type Objects = ReadonlyMap<string, GridObject>;

export function fieldsOf(rule: GridRule): GridField[] {
  return [...Object.values(rule.fields), ...(rule.also ?? [])];
}

function covers({ kind, value }: GridObject, { family, address }: Ip): boolean {
  if (kind === 'range') {
    const [first, last = first] = value.split('-').map(parseIp);
    return first?.family === family && first.address <= address && address <= last!.address;
  }
  const network = kind === 'network' || kind === 'address' ? parseCidr(value) : undefined;
  return network?.family === family && networkOf(network)[0] <= address && address <= networkOf(network)[1];
}

/** The objects that a word fits, and all that hold them. An address fits the networks and ranges that it is in. */
export function objectsFitting(objects: Objects, word: string): Set<string> {
  const ip = /^\d+(\.\d+){3}$|:.*:/.test(word) ? parseIp(word) : undefined;
  const [found, holders] = [new Set<string>(), groupedBy(objects.values(), ({ members }) => members)];
  for (const object of objects.values()) {
    const text = `${object.name} ${object.value}`.toLowerCase();
    if (ip ? covers(object, ip) || text.split(/[ /,]/).includes(word) : text.includes(word)) found.add(object.id);
  }
  for (const id of found) for (const holder of holders.get(id) ?? []) found.add(holder.id);
  return found;
}

/** Whether every word of a search fits the rule, or something that it names. */
export function ruleMatcher(objects: Objects, search = ''): (rule: GridRule) => boolean {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const fitting = words.map((word) => objectsFitting(objects, word));
  return (rule) =>
    words.every(
      (word, index) =>
        word === `#${rule.position}` ||
        [rule.name, rule.comment, rule.action, ...rule.options].join('\n').toLowerCase().includes(word) ||
        fieldsOf(rule).some(
          (field) => (word === 'not' && field.negated) || field.objects.some((id) => fitting[index]!.has(id)),
        ),
    );
}
