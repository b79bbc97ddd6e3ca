/** Addresses, services and times: their definitions, and the fields of rules that use them. */
import { PolicyError } from '../../diagnostic.js';
import type { Category, Named, PolicyObject, Reference } from '../../model/objects.js';
import type { Field } from '../../model/rules.js';
import { readAddress } from './addresses.js';
import type { Context } from './context.js';
import { itemsOf, Keys, mismatch, oneOrMore, text, type Reader } from './keys.js';
import { isLiteral } from './literals.js';
import { ANY, idOf, nameProblem } from './names.js';
import { readService } from './services.js';
import { readInterval } from './times.js';
import { canonical, type Entry, type Node } from './tree.js';

export const SECTIONS = { addresses: 'address', services: 'service', times: 'time' } as const;
const NOUNS = { address: 'an address', service: 'a service', time: 'a time' };

export function defineObject(context: Context, category: Category, id: string, name: string, entry: Entry): void {
  const named = { id, name, comment: '', at: entry.at };
  context.names.define(named, () => {
    const problem = nameProblem(category, name);
    if (problem) throw new PolicyError(entry.at, `this name ${problem}`);
    return readObject(context, category, entry.value, named);
  });
}

function readObject(context: Context, category: Category, node: Node, named: Named): PolicyObject {
  if (node.kind === 'text' && isLiteral(category, node.text.trim()))
    return context.names.literal(category, node.text.trim(), named, node.at);
  if (node.kind !== 'map') {
    const members = itemsOf(node).map((item) => readMember(context, category)(item, 'a member'));
    return { kind: 'group', ...named, of: category, members };
  }
  if (node.entries.has('not'))
    throw new PolicyError(node.at, '"not" negates a whole field of a rule, and cannot be part of a group or list');
  const keys = new Keys(category, node, NOUNS[category]);
  const noted = { ...named, comment: keys.text('comment'), waive: keys.get('waive', oneOrMore(text)) };
  if (keys.has('fault')) return { kind: 'broken', ...noted, fault: keys.need('fault', text) };
  const inner: Reader<PolicyObject> = (value) => readObject(context, category, value, noted);
  if (category === 'address') return readAddress(context, keys, noted, inner);
  if (category === 'service') return readService(context, keys, noted, inner);
  return readInterval(keys, noted, inner);
}

function readMember(context: Context, category: Category): Reader<Reference> {
  const { names, fleet } = context;
  return (node, what) => {
    if (node.kind === 'text') return names.refer(category, node.text, node.at);
    if (node.kind !== 'map') throw mismatch(node, what, `${NOUNS[category]} or a name`);
    const sole = node.entries.size === 1 ? node.entries.get('firewalls')?.value : undefined;
    if (category === 'address' && sole?.kind === 'text' && fleet.has(sole.text))
      return { id: idOf('address', sole.text), at: node.at };
    return names.inline(category, canonical(node), node.at, (named) => readObject(context, category, node, named));
  };
}

/** One or more items, or `not ITEM`, or `{ not: ITEMS }`. */
export function negatable(readItem: Reader<Reference>): Reader<Field> {
  return (node, what) => {
    const inner = node.kind === 'map' && node.entries.size === 1 ? node.entries.get('not')?.value : undefined;
    const word = node.kind === 'text' ? /^\s*not\s+(.*)$/is.exec(node.text)?.[1] : undefined;
    const listed: Node = inner ?? (word === undefined ? node : { kind: 'text', text: word, at: node.at });
    return { negated: listed !== node, objects: oneOrMore(readItem)(listed, what) };
  };
}

/** A rule's field. `any` is the same as leaving it out. */
export function field(context: Context, category: Category): Reader<Field | undefined> {
  return (node, what) => {
    const found = negatable(readMember(context, category))(node, what);
    return !found.negated && found.objects.every(({ id }) => id === ANY) ? undefined : found;
  };
}

export function interfaceField({ names }: Context): Reader<Field | undefined> {
  const read = negatable((node, what) => names.refer('interface', text(node, what), node.at));
  return (node, what) => (node.kind === 'text' && node.text.toLowerCase() === ANY ? undefined : read(node, what));
}
