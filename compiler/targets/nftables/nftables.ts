import { addTo } from '../../collections.js';
import { FAMILIES } from '../../model/ip.js';
import type { FamilyRules, ResolvedFirewall } from '../../resolve/resolved.js';
import type { Lookup } from '../artifact.js';
import { listCounters, listSlots } from '../inventory.js';
import { entriesOf, nameChains, reachable, type Entry } from '../linux/chains.js';
import { linuxProcessors } from '../linux/pipeline.js';
import { quotable } from '../linux/text.js';
import type { Printed, Target } from '../target.js';
import { grammar } from './grammar.js';
import { addressSelector } from './matches.js';
import { RulePrinter } from './rules.js';

const TABLE = 'table inet glacis';
/** Anonymous sets read better, but the kernel makes one for each use, in time that grows with their number. */
const MOST_RULES_WITH_ANONYMOUS_SETS = 500;

export const nftables: Target = {
  name: 'nftables',
  processors: linuxProcessors({
    grammar,
    fitsOneRule: () => true,
    lookups: { width: Infinity, levels: 3, gather: 0, pairsFrom: 3000 },
  }),
  printsAsProcessed: true,
  print: (firewall, families) => new Printer(firewall).print(families),
};

function baseChain({ stage, hook }: Entry): { name: string; type: string } {
  if (stage === 'policy') return { name: hook, type: `type filter hook ${hook} priority 0; policy drop;` };
  if (stage === 'raw') return { name: `raw_${hook}`, type: `type filter hook ${hook} priority -300; policy accept;` };
  if (stage.includes('nat'))
    return {
      name: `nat_${hook}`,
      type: `type nat hook ${hook} priority ${stage === 'dnat' ? -100 : 100}; policy accept;`,
    };
  // A chain of type route has the packet routed again if its mark changes.
  return {
    name: `mark_${hook}`,
    type: `type ${hook === 'output' ? 'route' : 'filter'} hook ${hook} priority -150; policy accept;`,
  };
}

function chainText(name: string, lines: readonly string[]): string {
  // Joining gives one flat string. Pieces that were only added up would all live on until the end.
  return `${[`\n\tchain ${name} {`, ...lines].join('\n\t\t')}\n\t}`;
}

class Printer {
  private readonly sets = new Map<string, string>();
  private readonly constants = new Map<string, string>();
  private readonly bases = new Map<string, string[]>();
  private readonly chains: string[] = [];
  private readonly lookups = new Map<string, Lookup[]>();

  constructor(private readonly firewall: ResolvedFirewall) {}

  print(families: readonly FamilyRules[]): Printed {
    const slots = listSlots(this.firewall);
    for (const { name, kind, families: used } of slots) {
      if (kind !== 'table')
        for (const family of used) this.sets.set(`${name}_${family}`, `type ipv${family}_addr; flags interval;`);
    }
    for (const rules of families) this.printFamily(rules);
    for (const family of FAMILIES.filter((each) => !this.firewall.families[each])) {
      for (const hook of ['input', 'forward', 'output']) this.bases.get(hook)?.push(`meta nfproto ipv${family} accept`);
    }

    const chains = [...[...this.bases].map(([name, lines]) => chainText(name, lines)), ...this.chains];
    const content = [
      `${TABLE} {`,
      ...listCounters(this.firewall).map(({ name }) => `\tcounter ${name} { }`),
      ...[...this.sets].map(([name, definition]) => `\tset ${name} { ${definition} }`),
      ...chains,
      '}\n',
    ].join('\n');
    const preamble = [
      `# The firewall "${quotable(this.firewall.name, 200)}", compiled by Glacis. Load it with: TZ=UTC nft -f FILE`,
      ...(slots.length > 0 ? ['# Its run-time sets are empty here. The agent and `glacis apply` fill them.'] : []),
      TABLE,
      `delete ${TABLE}\n`,
    ].join('\n');
    return {
      files: [{ name: 'glacis.nft', preamble, content }],
      lookups: this.lookups,
    };
  }

  private named(type: string, elements: string): string {
    let name = this.constants.get(type + elements);
    if (name === undefined) {
      this.constants.set(type + elements, (name = `constant_${this.constants.size}`));
      this.sets.set(
        name,
        `type ${type}; flags constant${/[/-]/.test(elements) ? ',interval' : ''}; elements = ${elements};`,
      );
    }
    return name;
  }

  private printFamily(rules: FamilyRules): void {
    const { family, lists } = rules;
    const entries = entriesOf(rules);
    const used = reachable(
      rules,
      entries.map(({ list }) => list),
    );
    const names = nameChains(used, 48);
    const chainOf = (list: string): string => `${names.get(list)}_v${family}`;
    const declare = (name: string, definition: string): void => void this.sets.set(name, definition);
    const isLarge =
      used.reduce((sum, list) => sum + (lists.get(list)?.length ?? 0), 0) > MOST_RULES_WITH_ANONYMOUS_SETS;
    const printer = new RulePrinter({ family, declare, isLarge, nameSet: this.named.bind(this) }, chainOf);

    for (const entry of entries) {
      const { name, type } = baseChain(entry);
      this.bases.set(name, [
        ...(this.bases.get(name) ?? [type]),
        `meta nfproto ipv${family} goto ${chainOf(entry.list)}`,
      ]);
    }
    for (const list of used) {
      const own = lists.get(list) ?? [];
      const hit = own[0];
      const miss = own[1];
      if (hit?.match.kind === 'set' && grammar.needsOwnList(hit.match) && miss) {
        const { end, set } = hit.match;
        const lookup = {
          chain: chainOf(list),
          family,
          field: addressSelector(end, family),
          onHit: printer.action(hit),
          onMiss: printer.action(miss),
        };
        addTo(this.lookups, set.name, lookup);
        this.chains.push(chainText(lookup.chain, [lookup.onMiss]));
      } else {
        this.chains.push(chainText(chainOf(list), printer.lines(own)));
      }
    }
  }
}
