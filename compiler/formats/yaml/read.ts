import { PolicyError } from '../../diagnostic.js';
import { MAX_YAML_BYTES, type Files, type Reading } from '../source.js';
import type { Context } from './context.js';
import { readCluster, readFirewall } from './firewalls.js';
import { gatherDocuments } from './includes.js';
import { entriesOf, sequence, type KeyOf, type Keys } from './keys.js';
import { readLayerContent, RULE_SET_SECTIONS, type LayerContent } from './layer-content.js';
import { readLayer, stackFirewalls, type Layer } from './layers.js';
import { idOf, Names, where } from './names.js';
import { defineObject, SECTIONS } from './objects.js';
import { parseYaml } from './parse.js';
import { readRuleSet } from './rule-sets.js';
import { readTest } from './tests.js';
import type { Entry, Node } from './tree.js';

export function readYaml(bytes: Uint8Array, file: string, files: Files): Reading {
  if (bytes.length > MAX_YAML_BYTES)
    throw new PolicyError({ file, line: 1 }, `the file is over ${MAX_YAML_BYTES >> 20} MiB`);
  return readTree(parseYaml(bytes, file), bytes.length, files);
}

/** `size` is that of the file that the tree comes from. */
export function readTree(root: Node, size: number, files: Files): Reading {
  const { file } = root.at;
  const documents = gatherDocuments(root, size, files);
  const layersOf = (shape: 'template' | 'firewall' | 'cluster'): Map<string, Layer> => {
    const layers = new Map<string, Layer>();
    for (const [name, entry] of sectionOf(documents, `${shape}s`)) {
      const earlier = layers.get(name);
      if (earlier) throw new PolicyError(entry.at, `the ${shape} "${name}" is already defined at ${where(earlier.at)}`);
      layers.set(name, readLayer(shape, name, entry));
    }
    return layers;
  };
  const [templates, ownLayers, clusterLayers] = [layersOf('template'), layersOf('firewall'), layersOf('cluster')];
  const stacks = stackFirewalls(templates, ownLayers);
  const names = new Names(file);
  const context: Context = { names, fleet: new Map(stacks.map(({ own, labels }) => [own.name, labels])) };

  defineShared(context, documents);
  const layers = [...templates.values(), ...ownLayers.values(), ...clusterLayers.values()];
  const contents = new Map(layers.map((layer) => [layer, readLayerContent(context, layer)]));
  const contentOf = (layer: Layer): LayerContent => contents.get(layer) as LayerContent;
  const firewalls = stacks.map((stack) => readFirewall(context, stack, contentOf));
  const clusters = [...clusterLayers.values()].map((layer) => readCluster(context, layer, contentOf(layer)));
  for (const machine of [...firewalls, ...clusters]) names.add(machine);
  const tests = documents.flatMap((keys) => keys.get('tests', sequence) ?? []).map((node) => readTest(context, node));
  names.link();

  const faults = [...layers.flatMap((layer) => layer.faults.all), ...names.faults.all];
  faults.sort((one, other) => one.file.localeCompare(other.file) || one.line - other.line);
  const stock = new Set([...names.objects.values()].flatMap(({ id, implicit }) => (implicit ? [id] : [])));
  return { policy: { file, objects: names.objects, firewalls, clusters, tests, stock }, faults };
}

function sectionOf(documents: readonly Keys<'policy'>[], key: KeyOf<'policy'>): [string, Entry][] {
  return documents.flatMap((keys) => [...(keys.get(key, entriesOf) ?? [])]);
}

function defineShared(context: Context, documents: readonly Keys<'policy'>[]): void {
  for (const [key, category] of Object.entries(SECTIONS)) {
    for (const [name, entry] of sectionOf(documents, key as keyof typeof SECTIONS))
      defineObject(context, category, idOf(category, name), name, entry);
  }
  for (const [key, { kind, space }] of Object.entries(RULE_SET_SECTIONS)) {
    for (const [name, { at, value }] of sectionOf(documents, key as keyof typeof RULE_SET_SECTIONS)) {
      const named = { id: idOf(space, name), name, comment: '', at };
      context.names.add(readRuleSet(context, kind, named, value, { owned: false }));
    }
  }
}
