import { pathIs } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type ValueTest } from '../../conditions/condition.js';
import type { Family } from '../../model/ip.js';
import type { IcmpRejection } from '../../model/rules.js';
import { pathByAddress } from '../../processors/interfaces/headers.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { testsOf } from '../../processors/interfaces/steps.js';
import { warnOfFirewall } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import type { LogEffect, Origin } from '../../resolve/resolved.js';
import { words } from '../bsd-text.js';
import { checkEffects, customText } from '../jumps/checks.js';
import { answersOf } from '../jumps/conditions.js';
import type { Decision } from '../jumps/crossing.js';
import { heading } from '../jumps/heading.js';
import { isLine, Label, Program, type Item } from '../jumps/program.js';
import { Sections, type Dialect, type Direction } from '../jumps/sections.js';
import { countRules } from './counts.js';
import { crossApart } from './exit.js';
import { clauseText, distinct, syntaxOf } from './matches.js';
import { logOptions, optionsOf } from './options.js';
import type { Pools } from './pools.js';

/** The words of a rule around its direction and its match. */
export interface Verb {
  readonly action: string;
  readonly options?: string;
  readonly keeps?: string;
}

/** Those of IPv4 in both families: the kernel looks up the code of IPv6, and has none for an unknown protocol. */
const CODES: Readonly<Record<IcmpRejection, Record<Family, number>>> = {
  'net-unreachable': { 4: 0, 6: 0 },
  'host-unreachable': { 4: 1, 6: 1 },
  'protocol-unreachable': { 4: 2, 6: 3 },
  'port-unreachable': { 4: 3, 6: 3 },
  'net-prohibited': { 4: 9, 6: 9 },
  'host-prohibited': { 4: 10, 6: 10 },
  'admin-prohibited': { 4: 13, 6: 13 },
};

/** The part of ipf.conf for one family. */
export function printFilter(scene: Scene, pools: Pools): string[] {
  const { firewall, rules } = scene;
  const { family } = rules;
  const local = (path: 'input' | 'output', side: Direction): Condition =>
    pathByAddress(pathIs(path) as ValueTest, side, firewall, family);
  const isDynamic = testsOf(local('input', 'in'), ({ kind }) => kind === 'set').length > 0;
  // A host that forwards nothing can do without knowing its addresses, and so survives a change of them.
  const isHost = isDynamic && firewall.firewall.options.forwarding[family] === false;
  if (isHost)
    warnOfFirewall(
      scene,
      'every arriving packet is taken to be for the host itself, so keep forwarding switched off there',
      'note',
    );
  const [isInput, isOutput] = isHost ? [ALWAYS, ALWAYS] : [local('input', 'in'), local('output', 'out')];

  const counts = countRules(scene, pools, { in: isInput, out: isOutput });
  const dialect: Dialect<Verb> = {
    isInput,
    isOutput,
    alsoNew: NEVER,
    cross: (steps, keepsState, among) => crossApart({ scene, isOutput, isDynamic }, steps, keepsState, among),
    act: (program, decision) => act(scene, program, decision, counts.uncounted),
  };
  const sections = new Sections(scene, dialect);
  return [
    ...counts.lines,
    ...(['in', 'out'] as const).flatMap((direction) => {
      const program = new Program<Verb>(syntaxOf(family, pools, 'ipf'));
      sections.write(program, direction);
      return ['', `# IPv${family}, ${direction}`, ...printProgram(program.finish(), direction, family)];
    }),
  ];
}

function act(scene: Scene, program: Program<Verb>, decision: Decision, uncounted: ReadonlySet<string>): void {
  const { match, origin, action, keepsState } = decision;
  checkEffects(scene, decision);
  const logged = decision.effects.find((effect): effect is LogEffect => effect.kind === 'log');
  const log = logged && logOptions(scene, origin, logged, keepsState);
  const options = log ? `${log} quick` : 'quick';
  switch (action.kind) {
    case 'accept':
      // Later fragments have no ports, and follow the first.
      return program.leave(
        match,
        { action: 'pass', options, keeps: `${keepsState ? 'keep state ' : ''}keep frags` },
        origin,
      );
    case 'drop':
      return program.leave(match, { action: 'block', options }, origin);
    case 'reject': {
      const from = optionsOf(scene, origin).flag('ipf_return_icmp_as_dest') ? '-as-dest' : '';
      for (const [answer, packets] of answersOf(scene, match, action)) {
        const how = answer === 'tcp-reset' ? 'rst' : `icmp${from}(${CODES[answer][scene.rules.family]})`;
        program.leave(packets, { action: `block return-${how}`, options }, origin);
      }
      return;
    }
    case 'custom':
      return program.visit(match, { action: customText(action.code, origin), options }, origin);
    case 'continue':
    case 'branch':
      if (log) program.visit(match, { action: log }, origin);
      else if (uncounted.has(origin.id)) program.visit(match, { action: 'skip 0' }, origin);
      return;
    default:
      throw unsupported(origin, 'ipfilter cannot hand a packet to a program');
  }
}

function printProgram(items: readonly Item<Verb>[], direction: Direction, family: Family): string[] {
  const places = new Map<Label, number>();
  let count = 0;
  for (const item of items) {
    if (item instanceof Label) places.set(item, count);
    else if (isLine(item)) count++;
  }

  const lines: string[] = [];
  const copies = new Map<string, number>();
  let [number, last]: [number, Origin?] = [0];
  for (const item of items) {
    if (typeof item === 'string') lines.push('', `# ${item}`);
    if (!isLine(item)) continue;
    const { origin, clause, verb } = item;
    if (origin.id !== last?.id) lines.push(heading(origin));
    [number, last] = [number + 1, origin];
    const { action, options, keeps }: Verb =
      verb instanceof Label ? { action: `skip ${(places.get(verb) ?? 0) - number}` } : verb;
    const text = words(action, direction, options, clauseText(clause, family, origin), keeps);
    lines.push(distinct(text, copies));
  }
  return lines;
}
