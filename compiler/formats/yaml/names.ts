import { Diagnostics, PolicyError, type SourcePosition } from '../../diagnostic.js';
import type { Category, Named, PolicyObject, Reference } from '../../model/objects.js';
import { LIBRARY } from './library.js';
import { isLiteral, readAddressLiteral, readServiceLiteral } from './literals.js';
import { didYouMean } from './suggest.js';

/** Each kind of name has a space of its own. Firewalls and interfaces are among the addresses. */
export type Space = Category | 'rule-set' | 'nat-set';
type Wanted = Space | 'interface';

export const ANY = 'any';
export const SELF = 'firewall';
const MOST_SUGGESTIONS = 50;

export function idOf(space: Space, name: string): string {
  return `${space}:${name}`;
}

/** Why a name cannot be defined, if it cannot: a rule that used it would be read as something else. */
export function nameProblem(space: Space, name: string): string | undefined {
  if (name === '' || name !== name.trim()) return 'is empty, or starts or ends with a space';
  if (name === '<<') return 'would read as a merge key';
  if (space === 'rule-set' || space === 'nat-set') return undefined;
  if (name.toLowerCase() === ANY || (space === 'address' && name.toLowerCase() === SELF)) return 'is a reserved word';
  if (/^not\s/i.test(name)) return 'would read as a negation';
  return isLiteral(space, name) ? `would read as the ${space} itself` : undefined;
}

/** The objects of a policy that is being read. A name may be used before it is defined: `link` settles them all. */
export class Names {
  readonly objects = new Map<string, PolicyObject>();
  /** Every fault of the file, also those that are kept with an object or a firewall. */
  readonly faults = new Diagnostics();
  /** The ids to which some firewall or template gives a meaning of its own. */
  readonly late = new Set<string>([SELF]);
  private readonly uses: { reference: { id: string; at: SourcePosition }; wanted: Wanted; name: string }[] = [];
  private suggestions = 0;

  constructor(file: string) {
    const at = { file, line: 1 };
    this.objects.set(ANY, { kind: 'any', ...implicit(ANY, ANY, at) });
    this.objects.set(SELF, {
      kind: 'broken',
      ...implicit(SELF, SELF, at),
      placeholder: true,
      fault: 'no firewall is in view',
    });
  }

  /** Adds an object. Nobody can tell which of two with one name is meant, so that name becomes unusable. */
  add(object: PolicyObject): Reference {
    const { id, name, at } = object;
    const earlier = this.objects.get(id);
    if (earlier) this.addBroken(object, new PolicyError(at, `"${name}" is already defined at ${where(earlier.at)}`));
    else this.objects.set(id, object);
    return { id, at };
  }

  /** Adds what `read` gives or, if that fails, an object that fails whatever uses it. */
  define(named: Named, read: () => PolicyObject): Reference {
    try {
      return this.add(read());
    } catch (error) {
      if (!(error instanceof PolicyError)) throw error;
      this.addBroken(named, new PolicyError(error.at, `"${named.name}": ${error.message}`));
      return { id: named.id, at: named.at };
    }
  }

  private addBroken({ id, name }: Named, { at, message }: PolicyError): void {
    this.faults.add('error', at, message);
    this.objects.set(id, { kind: 'broken', id, name, comment: '', at, fault: message, placeholder: true });
  }

  /** An object that is written in place. The same text is the same object. */
  inline(category: Category, text: string, at: SourcePosition, read: (named: Named) => PolicyObject): Reference {
    const id = `inline:${category}:${text}`;
    let object = this.objects.get(id);
    if (!object) this.objects.set(id, (object = read(implicit(id, text, at))));
    // The object's own string is found in a map without being compared.
    return { id: object.id, at };
  }

  literal(category: Category, text: string, named: Named, at: SourcePosition): PolicyObject {
    return category === 'address' ? readAddressLiteral(text, named, at) : readServiceLiteral(text, named, at);
  }

  refer(wanted: Wanted, written: string, at: SourcePosition): Reference {
    const name = written.trim();
    if (wanted === 'address' || wanted === 'service' || wanted === 'time') {
      if (name.toLowerCase() === ANY) return { id: ANY, at };
      if (wanted === 'address' && name.toLowerCase() === SELF) return { id: SELF, at };
      if (isLiteral(wanted, name))
        return this.inline(wanted, name, at, (named) => this.literal(wanted, name, named, at));
    }
    const reference = { id: '', at };
    this.uses.push({ reference, wanted, name });
    return reference;
  }

  link(): void {
    const defined = [...new Set([...this.objects.keys(), ...this.late])];
    const known = new Set(defined);
    const spellings = new Set(defined.map((id) => id.toLowerCase()));
    for (const { reference, wanted, name } of this.uses) {
      const ids =
        wanted === 'interface' ? [idOf('address', `${name}.address`), idOf('address', name)] : [idOf(wanted, name)];
      const found = ids.find((id) => known.has(id));
      const { at } = reference;
      // A policy that has its own "ssh" does not mean the built-in one by "SSH".
      const builtIn =
        found || spellings.has(`${wanted}:${name.toLowerCase()}`) ? undefined : this.builtIn(wanted, name, at);
      const id = (reference.id = found ?? builtIn ?? `unknown:${wanted}:${name}`);
      let object = this.objects.get(id);
      if (!object) {
        const fault = found
          ? `this firewall has no ${noun(wanted)} "${name}"`
          : `no ${noun(wanted)} is named "${name}"${this.hint(wanted, name, known)}`;
        this.objects.set(id, (object = { kind: 'broken', ...implicit(id, name, at), placeholder: true, fault }));
      }
      if (!found && object.kind === 'broken') this.faults.add('error', at, object.fault);
    }
  }

  private builtIn(wanted: Wanted, written: string, at: SourcePosition): string | undefined {
    if (wanted !== 'address' && wanted !== 'service') return undefined;
    const name = written.toLowerCase();
    const [first, ...others] = LIBRARY[wanted].get(name) ?? [];
    if (first === undefined) return undefined;
    return this.inline(wanted, name, at, (named) => {
      if (others.length === 0) return this.literal(wanted, first, named, at);
      const members = [first, ...others].map((literal) => this.refer(wanted, literal, at));
      return { kind: 'group', ...named, of: wanted, members };
    }).id;
  }

  private hint(wanted: Wanted, name: string, known: ReadonlySet<string>): string {
    if (wanted === 'address' && known.has(idOf('address', `${name}.network`)))
      return `; for that interface, write ${name}.network or ${name}.address`;
    if (wanted === 'service' && /^\d+(-\d+)?$/.test(name)) return `; write tcp/${name} or udp/${name}`;
    if (/^not\s/i.test(name)) return '; to negate several, write { not: [NAME, NAME] }';
    if (name.includes(',')) return '; put several in [ ]';
    if (this.suggestions++ >= MOST_SUGGESTIONS) return '';
    const [prefix, suffix] = wanted === 'interface' ? ['address:', '.address'] : [`${wanted}:`, ''];
    const own = [...known].filter((id) => id.startsWith(prefix) && id.endsWith(suffix));
    const builtIn = wanted === 'address' || wanted === 'service' ? LIBRARY[wanted].keys() : [];
    const near = didYouMean(name, [...own.map((id) => id.slice(prefix.length, id.length - suffix.length)), ...builtIn]);
    return near || (wanted === 'interface' ? '; list it under "interfaces"' : '');
  }
}

function noun(wanted: Wanted): string {
  return wanted === 'rule-set' ? 'rule set' : wanted === 'nat-set' ? 'NAT set' : wanted;
}

export function where({ file, line }: SourcePosition): string {
  return `${file}:${line}`;
}

export function implicit(id: string, name: string, at: SourcePosition): Named {
  return { id, name, comment: '', at, implicit: true };
}
