import { PolicyError } from '../../diagnostic.js';
import { FAMILIES } from '../../model/ip.js';
import { flatten, lookup, member } from '../../model/lookup.js';
import type { Address, Category, Group, Machine, Named, Policy, Reference } from '../../model/objects.js';
import { ANY_IDS } from '../fwb/rule-parts.js';
import { writeInterfaces } from './interfaces.js';
import { standard, writeLeaf, type Leaf } from './leaves.js';
import { element, optionList, type Element } from './xml.js';

const CATEGORIES = {
  address: { any: ANY_IDS[0], ref: 'ObjectRef', group: 'ObjectGroup', groups: 'Objects/Groups' },
  service: { any: ANY_IDS[1], ref: 'ServiceRef', group: 'ServiceGroup', groups: 'Services/Groups' },
  time: { any: ANY_IDS[2], ref: 'IntervalRef', group: 'IntervalGroup', groups: 'Time' },
} as const;

/** Where the editor keeps each kind of object. */
// prettier-ignore
const FOLDERS: Readonly<Record<string, string>> = {
  IPv4: 'Objects/Addresses', IPv6: 'Objects/Addresses', DNSName: 'Objects/DNS Names', AddressTable: 'Objects/Address Tables',
  Host: 'Objects/Hosts', Network: 'Objects/Networks', NetworkIPv6: 'Objects/Networks', AddressRange: 'Objects/Address Ranges',
  ICMPService: 'Services/ICMP', ICMP6Service: 'Services/ICMP', IPService: 'Services/IP', TCPService: 'Services/TCP',
  UDPService: 'Services/UDP', UserService: 'Services/Users', CustomService: 'Services/Custom',
  TagService: 'Services/TagServices', Firewall: 'Firewalls', Cluster: 'Clusters', Interval: 'Time',
  ...Object.fromEntries(Object.values(CATEGORIES).map(({ group, groups }) => [group, groups])),
};

/** The file's objects. Each is added when it is first referred to. */
export class Library {
  private readonly ids = new Map<string, string>();
  private readonly folders = new Map<string, Element[]>(
    [...new Set(Object.values(FOLDERS)), ''].map((path) => [path, []]),
  );
  private readonly written = new Set<string>();
  private readonly groups = new WeakMap<Policy, Map<Group, string>>();

  /** An id that XML allows, the same for the same key. */
  id(key: string): string {
    const id = this.ids.get(key) ?? `id${this.ids.size + 1}`;
    this.ids.set(key, id);
    return id;
  }

  add(added: Element): void {
    this.folders.get(FOLDERS[added.tag] ?? '')?.push(added);
  }

  /** `policy` is seen from the firewall that refers, since a name may mean something else on each. */
  refs(policy: Policy, references: readonly Reference[] | undefined, category: Category): Element[] {
    const { any, ref } = CATEGORIES[category];
    // This refuses loops, which the walk below would follow for ever.
    if (references) flatten(policy, references, category);
    return (references?.map((each) => this.idOf(policy, each, category)) ?? [any]).map((id) =>
      element(ref, { ref: id }),
    );
  }

  private once(key: string, write: (id: string) => Element): string {
    const id = this.id(key);
    if (!this.written.has(key)) this.add(write(id));
    this.written.add(key);
    return id;
  }

  private idOf(policy: Policy, reference: Reference, category: Category): string {
    const object = member(policy, reference, category);
    switch (object.kind) {
      case 'any':
        return CATEGORIES[category].any ?? '';
      case 'group': {
        const known = this.groups.get(policy) ?? new Map<Group, string>();
        this.groups.set(policy, known);
        const id =
          known.get(object) ??
          this.group(
            object,
            category,
            object.members.map((each) => this.idOf(policy, each, category)),
          );
        known.set(object, id);
        return id;
      }
      case 'firewall':
      case 'cluster':
        return this.id(object.id);
      case 'host':
        return this.once(object.id, (id) =>
          element('Host', standard(id, object), [...writeInterfaces(this, policy, object), hostOptions(object)]),
        );
      case 'interface':
      case 'attached':
        return this.partOf(
          policy,
          object.kind === 'attached' ? object.owner : reference,
          object.kind === 'attached' ? '#attached' : '',
        );
      case 'address':
        return this.address(policy, object);
      case 'custom':
        if (object.family) return this.leaf(object);
        return this.group(
          object,
          category,
          FAMILIES.map((family) => this.leaf({ ...object, id: `${object.id}#v${family}`, family })),
        );
      default:
        return this.leaf(object);
    }
  }

  zone(policy: Policy, owner: Named, zone: readonly Reference[]): string {
    flatten(policy, zone, 'address');
    const ids = zone.map((each) => this.idOf(policy, each, 'address'));
    const named = { id: `${owner.id}#zone`, name: `${owner.name} zone`, comment: '', at: owner.at };
    return ids.length === 1 && ids[0] ? ids[0] : this.group(named, 'address', ids);
  }

  leaf(object: Leaf): string {
    return this.once(object.id, (id) => writeLeaf(id, object));
  }

  private group(named: Named, category: Category, members: readonly string[]): string {
    const { group, ref } = CATEGORIES[category];
    return this.once(`${named.id} ${members.join()}`, (id) =>
      element(
        group,
        standard(id, named),
        members.map((each) => element(ref, { ref: each })),
      ),
    );
  }

  private partOf(policy: Policy, reference: Reference, suffix: string): string {
    const { id, host, name, at } = lookup(policy, reference, 'interface');
    if (!host) throw new PolicyError(at, `the interface "${name}" belongs to no host`);
    this.idOf(policy, host, 'address');
    return this.id(id + suffix);
  }

  /** An address that an interface has is written inside that interface. */
  private address(policy: Policy, object: Address): string {
    const owner = object.owner && lookup(policy, object.owner, 'interface');
    const twin = owner?.addresses
      .map((each) => lookup(policy, each, 'address'))
      .find(({ address }) => address === object.address);
    if (!owner || !twin) return this.leaf({ ...object, owner: undefined });
    this.partOf(policy, owner, '');
    return this.id(twin.id);
  }

  /** The editor's standard library, reduced to its three "Any" objects, and then ours. */
  libraries(): Element[] {
    const folder = (tag: string, path: string): Element => {
      const inner = [...this.folders.keys()]
        .filter((each) => each.startsWith(`${path}/`))
        .map((each) => folder(tag, each));
      return element(tag, { id: this.id(`folder ${path}`), name: path.replace(/.*\//, '') }, [
        ...inner,
        ...(this.folders.get(path) ?? []),
      ]);
    };
    const anys = ['AnyNetwork', 'AnyIPService', 'AnyInterval'].map((tag, index) =>
      element(tag, { id: ANY_IDS[index], name: 'Any' }),
    );
    return [
      element('Library', { id: 'syslib000', name: 'Standard', ro: true }, anys),
      element('Library', { id: this.id('library'), name: 'User' }, [
        folder('ObjectGroup', 'Objects'),
        folder('ServiceGroup', 'Services'),
        folder('ObjectGroup', 'Firewalls'),
        folder('ObjectGroup', 'Clusters'),
        folder('IntervalGroup', 'Time'),
        ...(this.folders.get('') ?? []),
      ]),
    ];
  }
}

function hostOptions({ matchMac }: Machine): Element {
  return optionList('HostOptions', { use_mac_addr_filter: matchMac });
}
