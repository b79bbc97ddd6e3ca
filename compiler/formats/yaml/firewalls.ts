import type { Diagnostic, SourcePosition } from '../../diagnostic.js';
import type { Cluster, Firewall } from '../../model/firewall.js';
import type { Family } from '../../model/ip.js';
import type { Named } from '../../model/objects.js';
import type { RuleSet } from '../../model/rules.js';
import type { Context } from './context.js';
import { interfaceEntries, peers, readInterfaces } from './interfaces.js';
import { choice, entriesOf, flag, itemsOf, Keys, mapOf, oneOrMore, text, type KeyOf, type Reader } from './keys.js';
import type { LayerContent } from './layer-content.js';
import type { Layer, Stack } from './layers.js';
import { hostBitsProblem } from './literals.js';
import { idOf, SELF, type Names } from './names.js';
import { readOptions } from './options.js';
import { family } from './services.js';
import { nodeOf, type Entry, type Node } from './tree.js';

const USUAL_TARGET = 'nftables';

/** Never fails: what is wrong with a firewall or its templates stays with it, and is reported when it is compiled. */
export function readFirewall({ names }: Context, stack: Stack, contentOf: (layer: Layer) => LayerContent): Firewall {
  const { own, layers, labels } = stack;
  const contents = layers.map(contentOf);
  const last = <T>(key: KeyOf<'firewall'>, read: Reader<T>): T | undefined => {
    const layer = layers.findLast(({ keys }) => keys.has(key));
    return layer?.faults.attempt(() => layer.keys.get(key, read));
  };
  const merged = (key: 'options' | 'interfaces'): [string, Entry][] =>
    layers.flatMap(({ keys, faults }) => [...(faults.attempt(() => keys.get(key, entriesOf)) ?? [])]);

  const named = namedOf(own);
  const semantics = last('semantics', choice(['glacis', 'fwbuilder'] as const)) ?? 'glacis';
  const optionsOf = (entries: [string, Entry][]): Firewall['options'] =>
    readOptions(new Keys('options', { kind: 'map', entries: new Map(entries), at: own.at }, '"options"'), semantics);
  const settings = merged('options');
  const options = own.faults.attempt(() => optionsOf(settings)) ?? optionsOf([]);
  const doubt = options.sshFrom && hostBitsProblem(options.sshFrom);
  if (doubt)
    own.faults.add(
      'warning',
      new Map(settings).get('ssh-from')?.at ?? own.at,
      `"ssh-from" admits a whole network: ${doubt}`,
    );
  if (semantics === 'fwbuilder')
    for (const { keys } of layers)
      own.faults.attempt(() => keys.refuse(['marking'], 'has no meaning under "semantics: fwbuilder"'));

  const written = mergeInterfaces(merged('interfaces'));
  if (semantics === 'glacis') completeInterfaces(written, own.at);
  const { interfaces, bindings: sides } = readInterfaces(names, named, written);
  for (const id of sides.keys()) names.late.add(id);
  const bindings = new Map([[SELF, named.id], ...contents.flatMap((content) => [...content.bindings]), ...sides]);

  const firewall = {
    kind: 'firewall',
    ...named,
    interfaces,
    matchMac: last('match-mac', flag) ?? false,
    waive: last('waive', oneOrMore(text)),
    semantics,
    labels,
    bindings,
    platform: last('target', text)?.toLowerCase() ?? USUAL_TARGET,
    version: last('version', text) ?? '',
    hostOs: last('os', text) ?? '',
    inactive: last('inactive', flag) ?? false,
    ruleSets: orderRuleSets(names, contents, last('family', family)),
    options,
  } as const;
  const marks = layers.flatMap(({ keys }) => faultMark(keys));
  return { ...firewall, diagnostics: [...layers.flatMap(({ faults }) => faults.all), ...marks] };
}

function namedOf({ name, at, keys, faults }: Layer): Named {
  return { id: idOf('address', name), name, comment: faults.attempt(() => keys.text('comment')) ?? '', at };
}

function faultMark({ entries }: Layer['keys']): Diagnostic[] {
  const node = entries.get('fault')?.value;
  return node
    ? [{ ...node.at, severity: 'error', message: node.kind === 'text' ? node.text : 'it has a "fault"' }]
    : [];
}

/** Every host has a loopback interface. One that lists no other has whatever interfaces and addresses it has. */
function completeInterfaces(written: Map<string, Entry>, at: SourcePosition): void {
  if (!written.has('lo')) written.set('lo', { at, value: nodeOf(['127.0.0.1/8', '::1/128'], at) });
  if (written.size === 1) written.set('*', { at, value: nodeOf('dynamic', at) });
}

/** A later layer changes only those keys of an interface that it gives. */
function mergeInterfaces(written: readonly [string, Entry][]): Map<string, Entry> {
  const merged = new Map<string, Entry>();
  for (const [name, entry] of written) {
    const earlier = merged.get(name);
    const entries = new Map([...(earlier ? interfaceEntries(earlier) : []), ...interfaceEntries(entry)]);
    merged.set(name, { at: entry.at, value: { kind: 'map', entries, at: entry.at } });
  }
  return merged;
}

/** Each template wraps what extends it: its `before` comes earlier, and all else that it has comes later. */
function orderRuleSets(names: Names, contents: readonly LayerContent[], only: Family | undefined): RuleSet[] {
  const outwards = contents.toReversed();
  const direct = [
    ...contents.flatMap(({ lists }) => lists.before ?? []),
    ...outwards.flatMap(({ lists }) => lists.rules ?? []),
    ...outwards.flatMap(({ lists, marking }) => [lists.nat ?? [], lists.routes ?? [], marking].flat()),
  ];
  const narrow = (ruleSet: RuleSet): RuleSet => {
    if (!only) return ruleSet;
    const narrowed = { ...ruleSet, families: [only] };
    const isOwn = Object.values(outwards[0]?.lists ?? {}).includes(ruleSet);
    if (isOwn && names.objects.get(ruleSet.id) === ruleSet) names.objects.set(ruleSet.id, narrowed);
    return narrowed;
  };
  const named = new Map(
    contents.flatMap((content) => content.named.map((each) => [`${each.kind} ${each.name}`, each] as const)),
  );
  return [...direct.map(narrow), ...named.values(), ...outwards.flatMap(({ lists }) => lists.after ?? []).map(narrow)];
}

export function readCluster({ names }: Context, layer: Layer, content: LayerContent): Cluster {
  const keys = layer.keys as Keys<'template'> & Keys<'cluster'>;
  const attempt = <T>(key: KeyOf<'cluster'>, read: Reader<T>): T | undefined =>
    layer.faults.attempt(() => (keys as Keys<'cluster'>).get(key, read));
  const named = namedOf(layer);
  const groups = (node: Node, what: string): Cluster['stateSync'] =>
    itemsOf(node).map((item) => peers(names)(item, what));
  const cluster = {
    kind: 'cluster',
    ...named,
    interfaces: readInterfaces(names, named, attempt('interfaces', entriesOf) ?? new Map()).interfaces,
    matchMac: attempt('match-mac', flag) ?? false,
    inactive: attempt('inactive', flag) ?? false,
    ruleSets: orderRuleSets(names, [content], attempt('family', family)),
    waive: attempt('waive', oneOrMore(text)),
    labels: attempt('labels', mapOf(text)) ?? {},
    stateSync: attempt('state-sync', groups) ?? [],
  } as const;
  return { ...cluster, bindings: content.bindings, diagnostics: [...layer.faults.all, ...faultMark(keys)] };
}
