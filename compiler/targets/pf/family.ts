/** Lays out the rules of one address family. */
import type { Family } from '../../model/ip.js';
import { noteLeftBy } from '../../processors/interfaces/platform.js';
import { stepsByPoint } from '../../processors/interfaces/points.js';
import { isForeignMark } from '../../processors/interfaces/questions.js';
import { everyStep, withoutIdleEnd, type Step } from '../../processors/interfaces/steps.js';
import type { FamilyRules } from '../../resolve/resolved.js';
import { familyWord, words } from '../bsd-text.js';
import type { Place, Tools } from './lines.js';
import { NatRules } from './nat-rules.js';
import { Rules } from './rules.js';
import { noteOf, Tags } from './tags.js';

const INWARD: Place = { side: 'in', around: [], depth: 0 };
const OUTWARD: Place = { ...INWARD, side: 'out' };
const TURN = ['glacis_waiting', 'glacis_translated'] as const;
const UNKNOWN = 'glacis_unknown';
/** A host sends from these without having them, or has them under another spelling. */
const UNLISTED = { 4: ['0.0.0.0'], 6: ['::', 'fe80::/10'] };

export function printFamily(tools: Tools, placed: FamilyRules): { nat: string[]; filter: string[] } {
  const { context, names } = tools;
  const { family } = placed;
  const inet = familyWord(family);
  const tags = new Tags(context.firewall, placed);
  const rules = new Rules(tools, family, tags);
  const { dnat, in: arriving, snat, out: leaving } = stepsByPoint(placed);

  const isNoted = (step: Step): boolean => noteOf(step) !== undefined;
  const sent = leaving.findIndex((step) => !isNoted(step));

  // A forwarded packet whose tag is of an earlier ruleset must not pass for one of the firewall's own.
  const guards = !everyStep(arriving).some(({ action }) => action.kind === 'custom') && !tools.settings.prologPlace;
  const unlisted = (): string => names.table(UNLISTED[family]);
  const guard = (lines: () => string[]): string[] =>
    guards ? ['# Not sent by this host, and not passed on the way in', ...lines()] : [];
  const filter = (inLines: string[], guardLines: () => string[]): string[] => [
    `# IPv${family}, arriving`,
    ...inLines,
    '',
    `# IPv${family}, leaving: forwarded packets, by the tag that they were given on the way in`,
    ...rules.filters(leaving.slice(0, sent), OUTWARD),
    ...guard(guardLines),
    '',
    `# IPv${family}, leaving: the firewall's own packets`,
    ...rules.filters(leaving.slice(sent), OUTWARD),
    '',
  ];

  if (!context.dialect.modern) {
    const translations = new NatRules(tools, family, tags);
    const own = snat.filter((step) => !isNoted(step));
    const apart = new Set(snat.map(noteOf));
    const forwarded = new Set(
      everyStep(arriving).map((step) => (step.action.kind === 'accept' ? noteLeftBy(step) : undefined)),
    );
    const sharing = [...forwarded].filter((note) => note !== undefined && !apart.has(note)) as number[];
    const others = words(...sharing.map((note) => `! tagged ${tags.note(note)}`));
    const unknown = (): string[] => [
      words(`no nat ${inet} from ${unlisted()} to any`, others),
      words(`no nat ${inet} from ! (self) to any tag ${UNKNOWN}`, others),
    ];
    const nat = [
      ...translations.lines(dnat, 'in'),
      ...translations.lines(snat.filter(isNoted), 'out'),
      ...(own.length > 0 ? [...guard(unknown), ...translations.lines(own, 'out')] : []),
    ];
    const blocked = own.length > 0 ? () => [`block drop out quick ${inet} all tagged ${UNKNOWN}`] : strangers;
    return { nat, filter: filter(rules.filters(arriving, INWARD), blocked) };
  }

  function strangers(): string[] {
    return [
      `anchor "g${family}_sender" out ${inet} from ! (self) to any {`,
      `  block drop out quick ${inet} from ! ${unlisted()} to any`,
      '}',
    ];
  }

  return { nat: [], filter: filter(arrivals(rules, family, dnat, arriving), strangers) };
}

/** OpenBSD has destination NAT among the filter rules for arriving packets. */
function arrivals(rules: Rules, family: Family, dnat: readonly Step[], arriving: readonly Step[]): string[] {
  /** Translation comes first, then the rules for the packets that it has noted, then the usual ones. */
  const arrival = (redirects: readonly Step[], usual: readonly Step[], place: Place): string[] => {
    const needed = withoutIdleEnd(redirects);
    const notes = new Set(everyStep(needed).map(noteLeftBy));
    return [
      ...(needed.length > 0
        ? [`match in ${familyWord(family)} all tag ${TURN[0]}`, ...rules.filters(needed, { ...place, turn: TURN })]
        : []),
      ...rules.filters([...arriving.filter((step) => isTranslated(step) && notes.has(noteOf(step))), ...usual], place),
    ];
  };
  const isTranslated = ({ action }: Step): boolean => action.kind === 'branch' && action.list === 'translated';
  const tagOf = ({ match }: Step): number | undefined =>
    match.kind === 'bits' && isForeignMark(match) ? match.value : undefined;
  const tagged = arriving
    .filter((step) => tagOf(step) !== undefined)
    .flatMap((step) => {
      const redirects = dnat.find((other) => tagOf(other) === tagOf(step))?.body ?? [];
      return rules.anchor(step, INWARD, (inside) => arrival(redirects, step.body ?? [], inside));
    });
  const plain = (step: Step): boolean => tagOf(step) === undefined && !isTranslated(step);
  return [...tagged, ...arrival(dnat.filter(plain), arriving.filter(plain), INWARD)];
}
