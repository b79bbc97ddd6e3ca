/**
 * A list cannot be rewritten while it is in use: in between, it would pass too much or too little. Binding another list
 * is atomic, though. So each list is first entered under a name made from its content, and bound. The list with the
 * lasting name is then rewritten and bound in turn, and the first is removed. As no step clears a list that may be in
 * use, this can be cut off anywhere and entered again.
 */
import { unsupported } from '../../processors/processor.js';
import { digest } from '../inventory.js';
import { MAX_ENTRIES, type Entry } from './entries.js';
import { remarkOn } from './phrases.js';

const MOST_IN_A_NAME = 32;

/** Named objects that belong to one list or to NAT, so that nothing else can stand in the way of replacing them. */
export class Definitions {
  private readonly byContent = new Map<string, { name: string; head: string; body: readonly string[] }>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly prefix: string) {}

  /** The name of an object. `head` is the command that opens it, with `NAME` for its name. */
  name(kind: string, head: string, body: readonly string[]): string {
    const key = [head, ...body].join('\n');
    let found = this.byContent.get(key);
    if (!found) {
      const count = (this.counts.get(kind) ?? 0) + 1;
      const name = `${this.prefix}-${kind}${count}`;
      this.counts.set(kind, count);
      this.byContent.set(key, (found = { name, head: head.replace('NAME', name), body }));
    }
    return found.name;
  }

  /** `afresh`: an object of that name may be there with other content. Removing one that is not there is an error. */
  lines(afresh: boolean): string[] {
    return [...this.byContent.values()].flatMap(({ head, body }) => [
      ...(afresh ? [...block(head, []), `no ${head}`] : []),
      ...block(head, body),
    ]);
  }

  removal(): string[] {
    return [...this.byContent.values()].map(({ head }) => `no ${head}`);
  }
}

export function block(head: string, body: readonly string[]): string[] {
  return [head, ...body.map((line) => ` ${line}`), ' exit'];
}

/** One list in one place. */
export interface Binding {
  readonly name: string;
  /** Absent if nothing is to be filtered here. Whatever list was here is still taken away. */
  readonly entries?: readonly Entry[];
  /** The lines of an entry, from `permit` or `deny` on. */
  spell(entry: Entry, definitions: Definitions): string[];
  /** What permits everything. */
  readonly open: readonly string[];
  readonly takesRemarks: boolean;
  define(name: string, lines: readonly string[]): string[];
  bind(name: string): string[];
  unbind(name: string): string[];
  /** Removes a list that is there. */
  remove(name: string): string[];
  /** Removes a list whether it is there or not. */
  clear(name: string): string[];
}

export interface Replacement {
  /** Changes no packet's fate. */
  readonly prepare: string[];
  /** Puts the new rules in force. */
  readonly switchOver: string[];
  /** Gives the lists their lasting names. */
  readonly settle: string[];
}

export function listName(place: string, suffix: string): string {
  // Serial0/0:1 and Serial0/0/1 are two interfaces.
  const stem = place.replaceAll(':', '-').replace(/[^\w.-]/g, '_');
  return `glacis-${stem.length > MOST_IN_A_NAME ? `${stem.slice(0, MOST_IN_A_NAME - 7)}-${digest(place, 6)}` : stem}-${suffix}`;
}

/** A copy that cannot be written is the fault of the rule that it was made for, unless its original is as bad. */
function spell(binding: Binding, entry: Entry, definitions: Definitions): string[] {
  try {
    return binding.spell(entry, definitions);
  } catch (error) {
    for (const each of entry.cause ? (binding.entries?.toReversed() ?? []) : []) binding.spell(each, definitions);
    throw error;
  }
}

function linesOf(binding: Binding, definitions: Definitions, remarks: boolean): string[] {
  if (!binding.entries) return [...binding.open];
  const [lines, seen] = [[] as string[], new Set<string>()];
  let latest = '';
  for (const entry of binding.entries) {
    for (const line of spell(binding, entry, definitions)) {
      // A device complains of a line that it has already, also if only the logging differs.
      const key = line.replace(/ log\b( \d+)?( interval \d+)?/, '');
      if (seen.has(key)) continue;
      seen.add(key);
      if (remarks && remarkOn(entry) !== latest) lines.push(`remark ${(latest = remarkOn(entry))}`);
      lines.push(line);
    }
    if (seen.size > MAX_ENTRIES) throw unsupported(entry.origin, `it takes an access list over ${MAX_ENTRIES} lines`);
  }
  return lines;
}

export function replaceLists(bindings: readonly Binding[]): Replacement {
  const staged = new Map<string, { enter: string[]; remove: string[] }>();
  const steps = bindings.map((binding) => {
    const contentOf = (name: string, lasting: boolean): { enter: string[]; definitions: Definitions } => {
      const definitions = new Definitions(name);
      const lines = linesOf(binding, definitions, lasting && binding.takesRemarks);
      return { enter: [...definitions.lines(lasting), ...binding.define(name, lines)], definitions };
    };
    const interim = `glacis-new-${digest(contentOf('', false).enter.join('\n'), 10)}`;
    if (!staged.has(interim)) {
      const { enter, definitions } = contentOf(interim, false);
      staged.set(interim, { enter, remove: [...binding.remove(interim), ...definitions.removal()] });
    }
    const { name, entries } = binding;
    const lasting = entries ? [...contentOf(name, true).enter, ...binding.bind(name)] : binding.unbind(interim);
    return { bind: binding.bind(interim), settle: [...binding.clear(name), ...lasting] };
  });
  return {
    prepare: [...staged.values()].flatMap(({ enter }) => enter),
    switchOver: steps.flatMap(({ bind }) => bind),
    settle: [...steps.flatMap(({ settle }) => settle), ...[...staged.values()].flatMap(({ remove }) => remove)],
  };
}
