import { PolicyError } from '../../../diagnostic.js';
import { formatCidr, formatIp, formatMac, isLoopback, networkOf } from '../../../model/ip.js';
import { categoryOf, member } from '../../../model/lookup.js';
import type { AddressTable, Category, Host, Policy, PolicyObject, Reference } from '../../../model/objects.js';
import type { Field } from '../../../model/rules.js';
import { DURATION_UNITS } from '../addresses.js';
import { ANY, nameProblem, SELF } from '../names.js';
import { isList, type Data, type DataMap } from '../tree.js';
import { writeInterfaces } from './interfaces.js';
import { Naming, type Owner } from './naming.js';
import { builtInName, negation, oneOrList, unlessEmpty, writeInterval, writeService } from './values.js';

type Definable = Exclude<
  PolicyObject,
  { kind: 'any' | 'broken' | 'interface' | 'attached' | 'firewall' | 'cluster' | 'policy' | 'nat' | 'routing' }
>;

/** The sections `addresses`, `services` and `times`: what the policy's authors defined, and what they use besides. */
export class Definitions {
  readonly naming: Naming;
  private readonly sections = {
    address: new Map<string, Data>(),
    service: new Map<string, Data>(),
    time: new Map<string, Data>(),
  };
  private readonly words = new Map<string, string>();
  private readonly pending: (() => void)[] = [];
  private readonly hostsWithPartsInUse = new Set<string>();
  private readonly hosts: Host[] = [];

  constructor(private readonly policy: Policy) {
    this.naming = new Naming(policy);
    const ofInterfaces = new Set(
      [...policy.objects.values()].flatMap((object) =>
        object.kind === 'interface'
          ? [...object.addresses, ...(object.mac ? [object.mac] : [])].map(({ id }) => id)
          : [],
      ),
    );
    for (const object of policy.objects.values()) {
      const category = categoryOf(object);
      // Words as tags are numbered by the list of them all, so none can be left out.
      if (category && (!this.isStock(object) || object.kind === 'tag') && !ofInterfaces.has(object.id))
        this.define(object as Definable, category);
    }
  }

  private isStock({ id }: PolicyObject): boolean {
    return this.policy.stock?.has(id) ?? false;
  }

  finish(): DataMap {
    for (const work of this.pending) work();
    for (const host of this.hosts) this.sections.address.set(this.naming.of('address', host), this.writeHost(host));
    const { address, service, time } = this.sections;
    return { addresses: unlessEmpty(address), services: unlessEmpty(service), times: unlessEmpty(time) };
  }

  /** `home` is the firewall whose own names can be short here. */
  field(field: Field | undefined, category: Category | 'interface', home?: Owner): Data | undefined {
    if (!field) return undefined;
    const items = field.objects.map((each) =>
      category === 'interface' ? this.interface(each, home) : this.refer(each, category, home),
    );
    return field.negated ? negation(oneOrList(items)) : oneOrList(items);
  }

  interface(reference: Reference, home?: Owner): Data {
    const place = this.naming.interfaces.get(reference.id);
    if (!place) return this.refer(reference, 'address', home);
    this.hostsWithPartsInUse.add(place.machine.id);
    return place.machine === home ? place.key : `${this.naming.of('address', place.machine)}.${place.key}`;
  }

  private refer(reference: Reference, category: Category, home?: Owner): Data {
    try {
      const object = member(this.policy, reference, category);
      if (object.kind === 'any') return ANY;
      if (object.kind === 'firewall' || object.kind === 'cluster') {
        const name = this.naming.of('address', object);
        return object === home ? SELF : nameProblem('address', name) ? { firewalls: name } : name;
      }
      if (object.kind !== 'interface' && object.kind !== 'attached') return this.define(object, category);
      const owner = object.kind === 'attached' ? object.owner : reference;
      if (!this.naming.interfaces.has(owner.id))
        throw new PolicyError(object.at, `"${object.name}" belongs to no host`);
      return `${this.interface(owner, home) as string}.${object.kind === 'attached' ? 'network' : 'address'}`;
    } catch (error) {
      if (!(error instanceof PolicyError)) throw error;
      const name = this.policy.objects.get(reference.id)?.name ?? reference.id;
      const chosen = this.naming.of(category, { id: `fault:${reference.id}`, name, kind: 'broken' });
      this.sections[category].set(chosen, { fault: error.message });
      return chosen;
    }
  }

  private define(object: Definable, category: Category): string {
    const known = this.words.get(object.id);
    if (known !== undefined) return known;
    const comment = this.isStock(object) ? undefined : unlessEmpty(object.comment.trim());
    const literal = object.kind === 'group' || object.kind === 'host' ? undefined : this.write(object);
    const builtIn = literal && builtInName(literal);
    const isBuiltIn =
      this.isStock(object) && builtIn === object.name.toLowerCase() && this.naming.reserve(category, builtIn);
    const word = isBuiltIn ? builtIn : literal === object.name && !comment ? literal : undefined;
    const name = word ?? this.naming.of(category, object);
    this.words.set(object.id, name);
    if (word !== undefined) return word;

    this.sections[category].set(name, '');
    if (object.kind === 'host') this.hosts.push(object);
    else
      this.pending.push(() =>
        this.sections[category].set(name, commented(literal ?? this.write(object), category, comment)),
      );
    return name;
  }

  private write(object: Exclude<Definable, Host>): Data {
    switch (object.kind) {
      case 'group':
        return object.members.map((each) => this.refer(each, object.of));
      case 'address': {
        const address = formatIp(object.address, object.family);
        const machine = object.owner && this.naming.interfaces.get(object.owner.id)?.machine;
        return object.owner && machine && machine.kind !== 'host'
          ? { address, of: this.interface(object.owner) }
          : address;
      }
      case 'network':
        return formatCidr({ ...object, address: networkOf(object)[0] });
      case 'range':
        return `${formatIp(object.first, object.family)}-${formatIp(object.last, object.family)}`;
      case 'mac':
        return formatMac(object.address);
      case 'dns':
        return { dns: object.hostName, 'compile-time': unlessEmpty(!object.runTime) };
      case 'table':
        return writeTable(object);
      case 'interval':
        return writeInterval(object);
      default:
        return writeService(object);
    }
  }

  /** A host with one address and nothing else of note is that address. */
  private writeHost(host: Host): Data {
    const comment = this.isStock(host) ? undefined : unlessEmpty(host.comment.trim());
    const [only, more] = host.interfaces.map(({ id }) => this.policy.objects.get(id));
    if (only?.kind === 'interface' && !more && !this.hostsWithPartsInUse.has(host.id) && !only.mac && !only.comment) {
      const [address, other] = only.addresses.map(({ id }) => this.policy.objects.get(id));
      const isBare = only.addressing === 'static' && only.subInterfaces.length === 0 && !other;
      if (isBare && address?.kind === 'address' && !isLoopback(address))
        return commented(this.write(address), 'address', comment);
    }
    return {
      comment,
      'match-mac': unlessEmpty(host.matchMac),
      interfaces: writeInterfaces(this.policy, this, host.interfaces),
    };
  }
}

function commented(data: Data, category: Category, comment: string | undefined): Data {
  if (comment === undefined) return data;
  return typeof data === 'object' && !isList(data) ? { ...data, comment } : { [category]: data, comment };
}

function writeTable({ location, runTime, refreshSeconds, select, filter, dropConnections }: AddressTable): DataMap {
  const [unit = 's', seconds = 1] =
    Object.entries(DURATION_UNITS).find(([, each]) => refreshSeconds % each === 0) ?? [];
  return {
    table: location,
    'compile-time': unlessEmpty(!runTime),
    refresh: refreshSeconds ? `${refreshSeconds / seconds}${unit}` : undefined,
    select: unlessEmpty(select),
    filter: unlessEmpty(filter),
    'drop-connections': unlessEmpty(dropConnections),
  };
}
