import { formatCidr, toCidrs } from '../../model/ip.js';
import type { Ranges } from '../../model/ranges.js';
import { dropWhatReturns } from '../../processors/tidy.js';
import type { FamilyRules, Origin, ResolvedFirewall, Rule, Stage } from '../../resolve/resolved.js';
import { IPTABLES_CHAIN_PREFIX, type ArtifactFile } from '../artifact.js';
import { digest, listSlots } from '../inventory.js';
import { entriesOf, nameChains, reachable, type Entry } from '../linux/chains.js';
import { linuxProcessors } from '../linux/pipeline.js';
import { provenance, quotable } from '../linux/text.js';
import type { Printed, Target } from '../target.js';
import { grammar } from './grammar.js';
import { printMatch, slotSetName, type Context } from './matches.js';
import { printAction, printEffect } from './statements.js';

const MAX_CHAIN_NAME = 28;
/** The time that iptables-nft takes to load or list chains grows with the square of their number. */
const LOOKUPS = { width: 16, levels: 1, gather: 24, pairsFrom: Infinity };

export const iptables: Target = {
  name: 'iptables',
  processors: [...linuxProcessors({ grammar, fitsOneRule: hasOneTarget, lookups: LOOKUPS }), dropWhatReturns],
  printsAsProcessed: true,
  print,
};

/** Counting is free; every other effect takes the rule's one target. */
function hasOneTarget({ effects, action }: Rule): boolean {
  return effects.filter(({ kind }) => kind !== 'count').length + (action.kind === 'continue' ? 0 : 1) <= 1;
}

function tableOf(stage: Stage): string {
  if (stage === 'raw') return 'raw';
  return stage === 'policy' ? 'filter' : stage.includes('nat') ? 'nat' : 'mangle';
}

function createSet(name: string, family: number, size: number): string {
  return `create ${name} hash:net family ${family === 4 ? 'inet' : 'inet6'} maxelem ${Math.max(size, 65536)}`;
}

function print(firewall: ResolvedFirewall, families: readonly FamilyRules[]): Printed {
  const slots = listSlots(firewall).flatMap(({ name, families: used }) =>
    used.map((family) => createSet(slotSetName(name, family), family, 0)),
  );
  const constants = new Map<string, string[]>();
  const heading = `# The firewall "${quotable(firewall.name, 200)}", compiled by Glacis.`;

  const files = families.map((rules): ArtifactFile => {
    const { family } = rules;
    const constantSet = (ranges: Ranges): string => {
      const networks = ranges.flatMap((range) => toCidrs(range, family)).map(formatCidr);
      const name = `glacis_k${digest(networks.join(), 16)}`;
      constants.set(name, [
        createSet(name, family, networks.length),
        ...networks.map((network) => `add ${name} ${network}`),
      ]);
      return name;
    };
    const entries = entriesOf(rules);
    const tables = ['raw', 'mangle', 'nat', 'filter'].map((table) =>
      printTable(
        table,
        rules,
        entries.filter(({ stage }) => tableOf(stage) === table),
        constantSet,
      ),
    );
    const preamble = `${heading} Load it with ip${family === 6 ? '6' : ''}tables-restore, after sets.ipset if there is one.\n`;
    return { name: `rules.v${family}`, preamble, content: tables.join('') };
  });

  const sets = [...slots, ...[...constants.values()].flat()];
  const note = slots.length > 0 ? '# Its run-time sets are empty here. The agent and `glacis apply` fill them.\n' : '';
  const setFile = {
    name: 'sets.ipset',
    preamble: `${heading} Load it with: ipset -exist restore\n${note}`,
    content: `${sets.join('\n')}\n`,
  };
  return { files: sets.length > 0 ? [setFile, ...files] : files, lookups: new Map() };
}

/** The optimizer copies rules many times, so what the copies share is printed once. */
interface Ending extends Pick<Rule, 'effects' | 'action'> {
  readonly text: string;
  readonly comment: string;
}

function printTable(
  table: string,
  rules: FamilyRules,
  entries: readonly Entry[],
  constantSet: Context['constantSet'],
): string {
  if (entries.length === 0) return '';
  const used = reachable(
    rules,
    entries.map(({ list }) => list),
  );
  const late = new Set(
    reachable(
      rules,
      entries.filter(({ hook }) => hook === 'postrouting').map(({ list }) => list),
    ),
  );
  const hooks = new Map(entries.map(({ list, hook }) => [list, hook.toUpperCase()]));
  const names = nameChains(
    used.filter((list) => !hooks.has(list)),
    MAX_CHAIN_NAME - IPTABLES_CHAIN_PREFIX.length - 1,
  );
  const chainOf = (list: string): string => IPTABLES_CHAIN_PREFIX + (hooks.get(list) ?? `_${names.get(list)}`);

  const lines = [
    `*${table}`,
    ...used.map((list) => `:${chainOf(list)} - [0:0]`),
    ...[...hooks].map(([list, hook]) => `-A ${hook} -j ${chainOf(list)}`),
  ];
  const printed: Context['printed'] = new Map();
  const endings = new Map<Origin, Ending>();
  for (const list of used) {
    const start = `-A ${chainOf(list)}`;
    const afterRouting = late.has(list);
    let previous: string | undefined;
    for (const { origin, match, effects, action } of rules.lists.get(list) ?? []) {
      const context = { family: rules.family, origin, afterRouting, constantSet, printed };
      const tests = printMatch(match, context);
      let ending = endings.get(origin);
      if (ending?.effects !== effects || ending.action !== action) {
        const words = [...effects.map((effect) => printEffect(effect, origin)), printAction(action, context, chainOf)];
        const text = words.map((word) => word && ` ${word}`).join('');
        endings.set(origin, (ending = { effects, action, text, comment: `# ${provenance(origin)}` }));
      }
      if (origin.id !== previous) lines.push(ending.comment);
      previous = origin.id;
      lines.push(start + tests + ending.text);
    }
  }
  return `${lines.join('\n')}\nCOMMIT\n`;
}
