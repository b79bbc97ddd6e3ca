/**
 * One iptables rule as YAML rules. Its matches are gathered into a step. Where one YAML rule cannot hold them all, or
 * their order matters, the step jumps to a helper rule set that holds the next one.
 */
import { ALWAYS } from '../../conditions/condition.js';
import { PolicyError } from '../../diagnostic.js';
import { parseCidr } from '../../model/ip.js';
import type { PlatformCode } from '../../model/services.js';
import { translateMatch } from '../../resolve/custom-code.js';
import { ANY } from '../yaml/names.js';
import { type Data, type DataMap } from '../yaml/tree.js';
import { negation, oneOrList, unlessEmpty } from '../yaml/write/values.js';
import { addressLiteral } from './addresses.js';
import { clauseCode, codeOf, type Clause, type Option, type ParsedRule } from './clauses.js';
import { part, readModule, type Part } from './modules.js';
import { nftablesMatch } from './nftables.js';
import { protocolNumber, protocolService, ServiceBuilder } from './services.js';
import type { Setting } from './setting.js';
import { readTarget, type Deed } from './targets.js';

/** These remember the packets that they are asked about, so what is asked before them must stay before them. */
const STATEFUL = /^(limit|hashlimit|connlimit|recent|statistic|quota2?|nfacct|connlabel|psd|pknock)$/;
const NEEDS_PROTOCOL = /^(tcp|udp|icmp6?|multiport|sctp|dccp|udplite|esp|ah|mh|tcpmss|ecn|ipcomp|osf|l2tp)$/;
const ORDER = ['from', 'to', 'in', 'out', 'state', 'user', 'marked', 'time', 'match', 'limit'];

class Step {
  readonly parts = new Map<string, Data>();
  readonly code: PlatformCode[] = [];
  service?: ServiceBuilder;
  /** Nothing can be asked after its last match. */
  closed = false;

  write({ verb, keys }: Deed): DataMap {
    const service = this.service?.build() ?? this.parts.get('service');
    const parts = new Map([...this.parts, ['match', unlessEmpty(oneOrList(this.code))] as const]);
    const fields = Object.fromEntries(ORDER.map((key) => [key, parts.get(key)]));
    if (verb) return { [verb]: service ?? ANY, ...fields, ...keys };
    return (keys?.jump ?? keys?.goto) ? { ...keys, service, ...fields } : { service, ...fields, ...keys };
  }
}

/** `helper` makes a rule set of some rules, and gives its name. */
export function writeRule(rule: ParsedRule, setting: Setting, helper: (rules: DataMap[]) => string): DataMap {
  const stated = rule.basics.find(({ name }) => name === '-p');
  const protocol = (stated && !stated.negated && protocolNumber(stated.values[0] ?? '')) || undefined;
  const deed = readTarget(rule, protocol, setting);
  // A helper cannot leave a rule set on its caller's behalf.
  const inOne = deed.verb === 'return' || deed.keys?.goto !== undefined;
  const steps = new Steps(setting, protocol, inOne, stated);
  for (const option of rule.basics) steps.addBasic(option);
  for (const module of rule.modules) if (module.name !== 'comment') steps.addModule(module);

  const [last, ...earlier] = steps.all.toReversed() as [Step, ...Step[]];
  if (protocol && !last.service && !deed.verb && !deed.keys?.jump)
    last.parts.set('service', protocolService(protocol, setting.family));
  // The model takes a custom action to decide nothing, so the verdict of one that rejects is stated after it.
  const rejects = rule.target?.name === 'REJECT' && deed.keys?.custom !== undefined;
  let written = last.write(rejects ? { keys: { jump: helper([deed.keys ?? {}, { deny: ANY }]) } } : deed);
  for (const step of earlier) written = step.write({ keys: { jump: helper([written]) } });
  const comments = rule.modules.flatMap(({ name, options }) =>
    name === 'comment' ? options.flatMap(({ values }) => values) : [],
  );
  return { ...written, comment: unlessEmpty(comments.join('\n')) };
}

class Steps {
  readonly all = [new Step()];

  constructor(
    private readonly setting: Setting,
    private readonly protocol: number | undefined,
    private readonly inOne: boolean,
    private readonly stated: Option | undefined,
  ) {}

  private get current(): Step {
    return this.all.at(-1) as Step;
  }

  private next(): void {
    if (!this.inOne) this.all.push(new Step());
  }

  addBasic(option: Option): void {
    const {
      name,
      negated,
      values: [value = ''],
    } = option;
    const { family, at } = this.setting;
    if (name === '-p' && this.protocol) return void (this.current.service = new ServiceBuilder(this.protocol, family));
    const everything = name === '-p' ? protocolNumber(value) === 0 : value === '+' || parseCidr(value)?.prefix === 0;
    if (everything && !negated) return;
    if (/^-[sd]$/.test(name) && (parseCidr(value)?.family ?? family) !== family)
      throw new PolicyError(at, `${value} is not an IPv${family} address`);
    const found = this.readBasic(option);
    if (!found || !this.addParts([found])) this.addCode(codeOf([option]));
  }

  private readBasic({ name, negated, values: [value = ''] }: Option): Part | undefined {
    if (name === '-i' || name === '-o') return part(name === '-i' ? 'in' : 'out', this.setting.device(value), negated);
    if (name === '-f') return part('service', { ip: ANY, fragment: true }, negated);
    const number = name === '-p' ? protocolNumber(value) : undefined;
    if (name === '-p') return number ? ['service', negation(protocolService(number, this.setting.family))] : undefined;
    const [literal, ...more] = value.split(',').map(addressLiteral);
    // iptables makes a rule of each address of a list, and the same packet may meet several.
    if (more.length > 0)
      throw new PolicyError(this.setting.at, 'a list of addresses is several rules; import what iptables-save prints');
    return part(name === '-s' ? 'from' : 'to', literal, negated);
  }

  addModule(module: Clause): void {
    const stateful = STATEFUL.test(module.name);
    if (this.current.closed) this.next();
    const { current, protocol, setting } = this;
    // In a rule that must stay whole, all that follows a stateful match joins its code.
    if (current.closed) return this.joinCode(clauseCode('-m', module));
    if (protocol && NEEDS_PROTOCOL.test(module.name) && !current.parts.has('service'))
      current.service ??= new ServiceBuilder(protocol, setting.family);
    const left = current.service?.absorb(module);
    if (left?.length === 0) return;
    const parts = left || (stateful && this.inOne) ? undefined : readModule(module, setting);
    if (!parts || !this.addParts(parts)) {
      const rest = { ...module, options: left ?? module.options };
      const needed = this.stated && NEEDS_PROTOCOL.test(module.name) ? `${codeOf([this.stated])} ` : '';
      this.addCode(needed + clauseCode('-m', rest), nftablesMatch(rest, setting.family));
    }
    this.current.closed = stateful;
  }

  /** False if they need a rule of their own and cannot have one. */
  private addParts(parts: readonly Part[]): boolean {
    const clashes = parts.some(([key]) => this.current.parts.has(key) || (key === 'service' && this.current.service));
    if (new Set(parts.map(([key]) => key)).size < parts.length || (clashes && this.inOne)) return false;
    if (clashes) this.next();
    for (const [key, value] of parts) this.current.parts.set(key, value);
    return true;
  }

  private addCode(iptables: string, nftables?: string): void {
    const { family, at } = this.setting;
    let understood = true;
    translateMatch(iptables, { family, at, opaque: () => ((understood = false), ALWAYS) });
    this.current.code.push(
      understood ? { iptables } : this.setting.keep(nftables ? { iptables, nftables } : { iptables }),
    );
  }

  private joinCode(more: string): void {
    const { code } = this.current;
    const before = code.pop()?.iptables ?? '';
    const needed = this.stated && !/^(! )?-p /.test(before) ? `${codeOf([this.stated])} ` : '';
    code.push(this.setting.keep({ iptables: `${needed}${before} ${more}` }));
  }
}
