import { describeOrigin, type Origin } from '../../compiler/resolve/resolved.js';
import { counterName } from '../../compiler/targets/inventory.js';
import { provenance } from '../../compiler/targets/linux/text.js';
import type { GeneratedLine } from '../api.js';

const MAX_LINE_LENGTH = 20_000;
const COMMENT = /^(?:#|!|(?:access-list \S+ )?remark )\s*(.*)$/s;
/** What opens a chain, a table, an anchor or a list. */
const OPENING = /^(?:chain (\S+) \{|\*(\w+)|anchor "?([^\s"]+)[\s"].*\{|ip(?:v6)? access-list (?:extended )?(\S+))$/;
const CLOSING = /^(\}|COMMIT|exit|access-group .*|)$/;
const DESCRIPTION = /^nat \(.*? description (.*)$/s;
/** One entry can stand for a rule that counts or logs, and for the one that then decides. Users' text comes later. */
const SECOND_RULE = /^.*? rule (?:\d+|"[^"]*")(?:, then (.*))?/;

/** A generated rule names its counter or its origin, or else stands under a comment that names its origin. */
export function linesOf(origin: Origin, file: string, content: string): GeneratedLine[] {
  const [name, full, short] = [counterName(origin), provenance(origin), describeOrigin(origin)];
  const starts = (text: string, start: string): boolean =>
    text.startsWith(start) && /^($|[,:])/.test(text.slice(start.length));
  const isOurs = (comment: string): boolean =>
    [comment, SECOND_RULE.exec(comment)?.[1] ?? ''].some((part) => starts(part, full) || starts(part, short));
  const namesUs = (text: string): boolean =>
    text.includes(`"${full}"`) ||
    (text.includes(name) && !text.startsWith(`counter ${name}`)) ||
    isOurs(DESCRIPTION.exec(text)?.[1] ?? '');

  const lines: GeneratedLine[] = [];
  let [within, isUnderOurs] = ['', false];
  for (const [index, line] of content.split('\n').entries()) {
    const text = line.trim();
    const [opening, comment] = [OPENING.exec(text), COMMENT.exec(text)];
    if (opening) within = opening.slice(1).join('');
    if (opening || comment || CLOSING.test(text)) isUnderOurs = comment !== null && isOurs(comment[1]!);
    else if (isUnderOurs || namesUs(text))
      lines.push({ file, line: index + 1, within, text: text.slice(0, MAX_LINE_LENGTH) });
  }
  return lines;
}
