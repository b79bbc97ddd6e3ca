import { exampleText, trafficText } from '../describe/text.js';
import { nameRules } from '../subject.js';
import { CHANGE_KINDS, type Change, type ChangeKind, type FirewallDiff, type Treatment } from './change.js';

const HEADINGS: Record<ChangeKind, string> = {
  allowed: 'Newly allowed',
  blocked: 'Newly blocked',
  translated: 'Translated differently',
  refused: 'Refused differently',
  handled: 'Handled differently',
  recorded: 'Logged or accounted for differently',
};
const FEW = { changes: 10, names: 6 };

/** A diff as lines of text. Unless `all`, long lists are cut short. */
export function diffText({ equal, changes, unlisted, truncated, settings }: FirewallDiff, all = false): string[] {
  const section = (heading: string, listed: readonly Change[], isCut: boolean): string[] => {
    const shown = all ? listed : listed.slice(0, FEW.changes);
    const hidden = listed.length - shown.length;
    const more = hidden > 0 ? [`  and ${isCut ? 'over ' : ''}${hidden} more`] : isCut ? ['  and more'] : [];
    return listed.length === 0 ? [] : [`${heading}:`, ...shown.flatMap((change) => changeText(change, all)), ...more];
  };
  const altered = [...settings.removed.map((line) => `  - ${line}`), ...settings.added.map((line) => `  + ${line}`)];
  return [
    ...(equal ? ['No change: every packet has the same fate.'] : []),
    ...CHANGE_KINDS.flatMap((kind) =>
      section(
        HEADINGS[kind],
        changes.filter((change) => change.kind === kind),
        truncated.includes(kind),
      ),
    ),
    ...(altered.length > 0 ? ['Settings:', ...altered] : []),
    ...(unlisted.length > 0 && !all
      ? ['That would not hold if the host had addresses which the policy does not list.']
      : []),
    ...(all ? section('Only if the host has addresses that the policy does not list', unlisted, false) : []),
  ];
}

function changeText({ before, after, traffic, except, example }: Change, all: boolean): string[] {
  const say = ({ does, rule }: Treatment): string => (rule ? `${does} by ${nameRules([rule])}` : does);
  const isRough = traffic.some(({ exact }) => !exact);
  return [
    ...traffic.map((each) => `  ${trafficText(each, all ? Infinity : FEW.names)}`),
    `      was ${say(before)}, now ${say(after)}`,
    ...(except.length > 0
      ? [`      the rest is decided first by rules such as ${nameRules(except.slice(0, FEW.names))}`]
      : []),
    ...(isRough || all ? [`      for example ${exampleText(example)}`] : []),
  ];
}
