/** A firewall is a stack of layers: the templates that it builds on, the most general first, and then its own keys. */
import { Diagnostics, PolicyError, type SourcePosition } from '../../diagnostic.js';
import { selector, type Labels } from './context.js';
import { itemsOf, Keys, mapOf, text } from './keys.js';
import { didYouMean } from './suggest.js';
import type { Entry } from './tree.js';

const MAX_TEMPLATE_DEPTH = 32;

export interface Layer {
  readonly name: string;
  readonly isTemplate: boolean;
  readonly at: SourcePosition;
  readonly keys: Keys<'template'>;
  /** They are faults of every firewall that has this layer. */
  readonly faults: Diagnostics;
}

export interface Stack {
  readonly own: Layer;
  readonly layers: readonly Layer[];
  readonly labels: Labels;
}

export function readLayer(shape: 'template' | 'firewall' | 'cluster', name: string, { at, value }: Entry): Layer {
  const faults = new Diagnostics();
  const keys = faults.attempt(() => new Keys(shape, value, `a ${shape}`));
  // The keys that are known still count, so that one slip does not bring a crowd of errors after it.
  const rest = (): Keys<typeof shape> => Keys.lenient(shape, value);
  return { name, isTemplate: shape === 'template', at, keys: keys ?? rest(), faults };
}

/** Works out each firewall's layers. A template that applies by labels comes before those that the firewall names. */
export function stackFirewalls(templates: ReadonlyMap<string, Layer>, firewalls: ReadonlyMap<string, Layer>): Stack[] {
  const lineages = new Map<Layer, readonly Layer[]>();
  const lineageOf = (layer: Layer, within: readonly Layer[] = []): readonly Layer[] => {
    const known = lineages.get(layer);
    if (known) return known;
    const path = [...within, layer];
    const parents = (layer.keys.get('extends', itemsOf) ?? []).flatMap(
      (item) =>
        layer.faults.attempt(() => {
          const name = text(item, '"extends"');
          const parent = templates.get(name);
          if (!parent)
            throw new PolicyError(item.at, `no template is named "${name}"${didYouMean(name, templates.keys())}`);
          if (path.includes(parent)) {
            const loop = [...path.slice(path.indexOf(parent)), parent].map((each) => `"${each.name}"`);
            throw new PolicyError(item.at, `templates form a loop: ${loop.join(' > ')}`);
          }
          if (path.length > MAX_TEMPLATE_DEPTH)
            throw new PolicyError(item.at, `templates nest over ${MAX_TEMPLATE_DEPTH} deep`);
          return lineageOf(parent, path);
        }) ?? [],
    );
    const lineage = [...new Set([...parents, layer])];
    lineages.set(layer, lineage);
    return lineage;
  };
  const labelsOf = (layers: readonly Layer[]): Labels =>
    Object.fromEntries(
      layers.flatMap(({ keys, faults }) => Object.entries(faults.attempt(() => keys.get('labels', mapOf(text))) ?? {})),
    );

  const automatic = [...templates.values()].flatMap((template) => {
    const lineage = lineageOf(template);
    if (!template.keys.has('applies-to')) return [];
    // If nobody can tell which firewalls it is meant for, none may go without it.
    const chooses =
      template.faults.attempt(() => template.keys.need('applies-to', selector(firewalls))) ?? (() => true);
    return [{ template, lineage, chooses }];
  });
  const unsure = [...templates.values()].filter(({ keys }) => keys.misspelt('applies-to'));
  const stacks = [...firewalls.values()].map((own) => {
    const named = lineageOf(own);
    const labels = labelsOf(named);
    const applied = automatic.flatMap(({ lineage, chooses }) => (chooses(own.name, labels) ? lineage : []));
    const layers = [...new Set([...unsure, ...applied, ...named])];
    return { own, layers, labels: labelsOf(layers) };
  });
  const used = new Set(stacks.flatMap(({ layers }) => layers));
  for (const { template } of automatic) {
    if (!used.has(template)) template.faults.add('warning', template.at, '"applies-to" chooses no firewall');
  }
  return stacks;
}
