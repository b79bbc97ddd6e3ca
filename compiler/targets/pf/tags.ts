import { addTo } from '../../collections.js';
import type { Test } from '../../conditions/condition.js';
import { noteAskedBy } from '../../processors/interfaces/platform.js';
import { stepsByPoint } from '../../processors/interfaces/points.js';
import { testsOf, type Step } from '../../processors/interfaces/steps.js';
import { structuralKey, unsupported } from '../../processors/processor.js';
import type { FamilyRules, Origin, ResolvedFirewall } from '../../resolve/resolved.js';
import { digest } from '../inventory.js';
import { KINDS } from './dispatch.js';
import { quoted } from './names.js';

/** The note that a rule asks for, among its other tests. */
export function noteOf({ match }: Step): number | undefined {
  return testsOf(match, (test) => noteAskedBy(test) !== undefined).map(noteAskedBy)[0];
}

/**
 * The tag for each note of one family. A state keeps its tag through a reload, so the name follows from the rules that
 * read it: an old tag never comes to mean something else.
 */
export class Tags {
  private readonly readers = new Map<number | undefined, unknown[]>();
  private readonly known = new Map<number, string>(
    Object.entries(KINDS).map(([name, note]) => [note, `glacis_${name}`]),
  );

  constructor(
    private readonly firewall: ResolvedFirewall,
    rules: FamilyRules,
  ) {
    for (const step of Object.values(stepsByPoint(rules)).flat()) addTo(this.readers, noteOf(step), step);
  }

  note(note: number): string {
    if (!this.known.has(note))
      this.known.set(note, `glacis_${digest(structuralKey([note, this.readers.get(note)]), 10)}`);
    return this.known.get(note) as string;
  }

  asked({ field, value }: Extract<Test, { kind: 'bits' }>, origin: Origin): string {
    if (field === 'connectionMark') return this.note(value);
    const name = this.firewall.tagNames?.get(value) ?? String(value);
    if (name.startsWith('glacis_')) throw unsupported(origin, 'tags that start with "glacis_" are reserved');
    return quoted(name, 63, 'tag', origin);
  }
}
