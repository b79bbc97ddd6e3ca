/** A whole pf.conf. It refuses what pfctl would, and whatever else it does not know. */
import { readAddress, type Address } from './addresses.js';
import { RuleReader } from './rule-reader.js';
import type { Rule } from './rule.js';
import { Tokens } from './tokens.js';

export interface Ruleset {
  readonly modern: boolean;
  /** No list means that the table is filled at run time. */
  readonly tables: Map<string, Address[] | undefined>;
  readonly translations: Rule[];
  readonly filters: Rule[];
  readonly skipped: string[];
  /** The files that `load anchor` names, by anchor. */
  readonly loads: Map<string, string>;
}

const ORDER = ['options', 'normalization', 'translation', 'filtering'];
const LIMITS = {
  older: /^(frags|states|src-nodes|table-entries)$/,
  modern: /^(frags|states|src-nodes|tables|table-entries)$/,
};
const TIMEOUTS =
  /^(interval|frag|adaptive\.(start|end)|tcp\.(first|opening|established|closing|finwait|closed)|(udp|other)\.(first|single|multiple)|icmp\.(first|error))$/;

/** `release`: of OpenBSD, times ten. FreeBSD reads as 4.5. */
export function parse(text: string, release: number): Ruleset {
  const modern = release >= 47;
  const tokens = new Tokens(text, modern);
  const reader = new RuleReader(tokens, release);
  const ruleset: Ruleset = { modern, tables: new Map(), translations: [], filters: [], loads: new Map(), skipped: [] };
  let reached = 0;
  const enter = (section: string) => {
    if (!modern && ORDER.indexOf(section) < reached) tokens.fail(`rules must be in order: ${ORDER.join(', ')}`);
    reached = ORDER.indexOf(section);
  };
  const oneOf = (pattern: RegExp) => pattern.test(tokens.string()) || tokens.fail('unknown value');

  const option = () => {
    if (tokens.take('skip') && tokens.need('on'))
      return void ruleset.skipped.push(...tokens.list(() => tokens.string(15)));
    enter('options');
    const word = tokens.need(
      'limit',
      'timeout',
      'optimization',
      'ruleset-optimization',
      'state-policy',
      'debug',
      ...(modern ? ['reassemble'] : []),
    );
    if (word === 'limit' || word === 'timeout')
      tokens.list(
        () => oneOf(word === 'limit' ? LIMITS[modern ? 'modern' : 'older'] : TIMEOUTS) && tokens.number(0xffffffff),
      );
    else if (word === 'state-policy') tokens.need('if-bound', 'floating');
    else if (word === 'reassemble') void ((tokens.take('no') ?? oneOf(/^yes$/)) && tokens.take('no-df'));
    else if (word === 'debug') void (tokens.take('debug') ?? tokens.string());
    else
      oneOf(
        word === 'optimization'
          ? /^(normal|high-latency|satellite|aggressive|conservative)$/
          : /^(none|basic|profile)$/,
      );
  };

  const table = () => {
    const { name } = readAddress(tokens, false) as { name: string };
    if (ruleset.tables.has(name)) tokens.fail('the table is defined twice');
    while (tokens.seesString()) oneOf(/^(const|persist|counters)$/);
    if (tokens.take('file')) tokens.string();
    const entries = tokens.sees('{') ? tokens.list(() => readAddress(tokens)) : undefined;
    if (entries?.some(({ kind }) => kind === 'table')) tokens.fail('tables cannot contain tables');
    ruleset.tables.set(name, entries);
  };

  const filter = (siblings: Rule[], depth: number) => {
    const rule = reader.filter();
    if (rule.action === 'anchor' && tokens.take('{')) {
      if (depth >= 32) tokens.fail('anchors too deep');
      if (/^_|\//.test(rule.anchor ?? '')) tokens.fail('this cannot be the name of an inline anchor');
      if (rule.anchor && siblings.some(({ anchor, body }) => body && anchor === rule.anchor))
        tokens.fail('inline anchor already exists');
      rule.body = [];
      tokens.need('\n');
      while (!tokens.take('}')) if (!tokens.take('\n')) void (filter(rule.body, depth + 1), tokens.need('\n'));
    }
    siblings.push(rule);
  };

  const statement = () => {
    if (tokens.take('set')) return option();
    if (tokens.take('table')) return table();
    if (tokens.take('load'))
      return void ruleset.loads.set(tokens.need('anchor') && tokens.string(), tokens.need('from') && tokens.string());
    if (!modern && tokens.take('scrub')) {
      enter('normalization');
      const direction = tokens.take('in', 'out');
      for (const rule = reader.head({ action: 'scrub', direction, from: {}, to: {} }); reader.scrubOption(rule););
      return;
    }
    const isTranslation = !modern && tokens.sees('no', 'nat', 'rdr', 'nat-anchor', 'rdr-anchor');
    enter(isTranslation ? 'translation' : 'filtering');
    if (!isTranslation) return filter(ruleset.filters, 0);
    const anchor = tokens.take('nat-anchor', 'rdr-anchor');
    ruleset.translations.push(
      anchor
        ? reader.head({ action: anchor.slice(0, 3), anchor: tokens.string(), from: {}, to: {} })
        : reader.translation(),
    );
  };
  while (!tokens.done) if (!tokens.take('\n')) void (statement(), tokens.need('\n'));
  return ruleset;
}
