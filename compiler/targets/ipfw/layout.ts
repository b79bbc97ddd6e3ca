import { firstTest, plumbing } from '../../processors/interfaces/steps.js';
import type { Origin } from '../../resolve/resolved.js';
import { unmanagedFamilies } from '../jumps/artifact.js';
import { Label, Program, type Clause, type Item } from '../jumps/program.js';
import type { Direction } from '../jumps/sections.js';
import type { Job } from '../target.js';
import { Filter } from './filter.js';
import { add, jumpTo, PARTS, printPart, type Verb } from './listing.js';
import { option, syntaxOf } from './matches.js';
import { Tables } from './tables.js';

/** Puts the rules of both families and directions into the one list. */
export class Layout {
  /** Only IPv4 is translated. */
  private readonly four: Filter | undefined;

  constructor(
    private readonly job: Job,
    private readonly filters: readonly Filter[],
    private readonly tables: Tables,
  ) {
    this.four = filters.find(({ scene }) => scene.rules.family === 4);
  }

  lines(): string[] {
    const nat = this.four?.nat;
    const { translated } = PARTS;
    return [
      ...printPart(this.policy(), PARTS.policy, PARTS.accepted),
      ...printPart(this.accepted(), PARTS.accepted, PARTS.established),
      ...printPart(this.established(), PARTS.established, PARTS.instances),
      ...(nat?.redirects ? ['', '# Replies of redirected connections', ...nat.undoing] : []),
      '',
      '# Passing packets',
      ...(nat?.translatesSources ? [add(translated, 'nat global ip4 from any to any out')] : []),
      add(translated + 10, 'allow ip from any to any'),
    ];
  }

  private policy(): Item<Verb>[] {
    const { firewall } = this.job;
    const lists = [...(firewall.families[4]?.lists.values() ?? [])];
    const reassembles = this.four && !firstTest(lists.flat(), ({ kind }) => kind === 'fragment');
    return [
      'Every packet',
      ...unmanagedFamilies(firewall).map((family) =>
        this.line('unmanaged', { action: 'allow' }, { protocol: `ip${family}` }),
      ),
      ...(reassembles
        ? [this.line('reassemble', { action: 'reass' }, { protocol: 'ip4', ...option('in') }, false)]
        : []),
      ...(this.four?.nat.returning(this.origin('replies')) ?? []),
      ...this.blocks((filter, program, direction) => filter.writeEarly(program, direction)),
      this.line('established', { action: 'check-state' }, {}, false),
      ...this.blocks((filter, program, direction) => filter.writePolicy(program, direction), true),
      this.line('default', { action: 'deny' }),
    ];
  }

  private accepted(): Item<Verb>[] {
    const remember = { ...jumpTo('established'), options: 'record-state defer-action' };
    return [
      'Accepted connections',
      this.line('keep-state', remember, {}, false),
      ...this.blocks((filter, program, direction) => direction === 'out' && filter.nat.writeAliases(program)),
      this.line('pass', { action: 'allow' }),
    ];
  }

  private established(): Item<Verb>[] {
    const redirected = [
      this.line('pass', { action: 'allow' }, option('in')),
      this.line('replies', { action: 'check-state :redirected' }, {}, false),
    ];
    return [
      'Later packets of accepted connections',
      ...this.blocks((filter, program, direction) => filter.writeEstablished(program, direction)),
      ...(this.four?.nat.redirects ? redirected : []),
      this.line('pass', jumpTo('translated')),
    ];
  }

  /** For each family and direction, the rules that `write` adds, with jumps around them for all other packets. */
  private blocks(
    write: (filter: Filter, program: Program<Verb>, direction: Direction) => unknown,
    titled = false,
  ): Item<Verb>[] {
    return this.filters.flatMap((filter) =>
      (['in', 'out'] as const).flatMap((direction) => {
        const { family } = filter.scene.rules;
        const [program, end] = [new Program<Verb>(syntaxOf(family, this.tables)), new Label()];
        if (titled) program.add(`IPv${family}, ${direction}`);
        for (const clause of [{ protocol: family === 4 ? 'ip6' : 'ip4' }, option(direction === 'in' ? 'out' : 'in')])
          program.add(this.line('sort-packets', end, clause));
        write(filter, program, direction);
        program.add(end);
        return program.finish();
      }),
    );
  }

  private origin(name: string): Origin {
    return plumbing(this.job.firewall.firewall.at, name, 'accept').origin;
  }

  private line(name: string, verb: Verb | Label, clause: Clause = {}, leaves = true): Item<Verb> {
    return { origin: this.origin(name), clause, verb, leaves };
  }
}
