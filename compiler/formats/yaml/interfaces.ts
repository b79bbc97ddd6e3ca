import { PolicyError } from '../../diagnostic.js';
import type { ClusterGroup } from '../../model/firewall.js';
import { parseCidr, parseIp, parseMac } from '../../model/ip.js';
import type { Named, PolicyObject, Reference } from '../../model/objects.js';
import { entriesOf, itemsOf, Keys, number, oneOrMore, parsed, text, type Reader } from './keys.js';
import { idOf, implicit, type Names } from './names.js';
import type { Entry, Node } from './tree.js';

export interface Interfaces {
  readonly interfaces: Reference[];
  /** What `NAME.address` and `NAME.network` stand for on their owner. */
  readonly bindings: Map<string, string>;
}

const cidr = parsed('an address with its prefix, such as 10.0.0.1/24, or dynamic, or unnumbered', parseCidr);

/** An interface's keys. Its short form is its address alone. */
export function interfaceEntries({ at, value }: Entry): ReadonlyMap<string, Entry> {
  return value.kind === 'map' || value.kind === 'empty' ? entriesOf(value, '') : new Map([['address', { at, value }]]);
}

/** Defines a machine's interfaces. Elsewhere they are known as `OWNER.NAME`. */
export function readInterfaces(names: Names, owner: Named, written: ReadonlyMap<string, Entry>): Interfaces {
  const bindings = new Map<string, string>();
  const path = owner.id.replace(/^address:/, '');

  const network: Reader<Reference> = (item, what) => names.refer('address', text(item, what), item.at);

  const define = ([key, entry]: [string, Entry]): Reference => {
    const { at } = entry;
    const [id, networkId] = [idOf('address', `${path}.${key}.address`), idOf('address', `${path}.${key}.network`)];
    bindings.set(idOf('address', `${key}.address`), id).set(idOf('address', `${key}.network`), networkId);
    names.add({ kind: 'attached', ...implicit(networkId, `${key}.network`, at), owner: { id, at } });
    const named = { id, name: key, comment: '', at };
    return names.define(named, () => read(named, { kind: 'map', entries: interfaceEntries(entry), at }));
  };

  const read = (named: Named, node: Node): PolicyObject => {
    const { id, name, at } = named;
    const keys = new Keys('interface', node, 'an interface');
    if (keys.has('fault')) return { kind: 'broken', ...named, fault: keys.need('fault', text) };
    if (/^(any$|not\s)/i.test(name))
      throw new PolicyError(at, 'an interface cannot have this name; give it a "device"');
    const device = keys.text('device') || name;
    const bridgePort = keys.flag('bridge-port');
    const address = keys.entries.get('address')?.value;
    const word = address
      ? address.kind === 'text'
        ? address.text.toLowerCase()
        : ''
      : bridgePort
        ? 'unnumbered'
        : 'dynamic';
    const addressing = word === 'dynamic' || word === 'unnumbered' ? word : 'static';
    const addresses = (address && addressing === 'static' ? itemsOf(address) : []).map((item, index) => {
      const own = implicit(`${id}#${index}`, `${name}.address`, item.at);
      return names.add({ kind: 'address', ...own, ...cidr(item, 'the address'), owner: { id, at } });
    });
    const mac = keys.get('mac', parsed('a MAC address', parseMac));
    return {
      kind: 'interface',
      ...named,
      name: device,
      comment: keys.text('comment'),
      host: { id: owner.id, at: owner.at },
      addressing,
      bridgePort,
      unprotected: keys.flag('unprotected'),
      securityLevel: keys.get('security-level', number(2 ** 31)) ?? 0,
      label: keys.text('label') || (device === name ? '' : name),
      zone: keys.get('zone', oneOrMore(network)),
      addresses,
      mac: mac === undefined ? undefined : names.add({ kind: 'mac', ...implicit(`${id}#mac`, name, at), address: mac }),
      subInterfaces: [...(keys.get('interfaces', entriesOf) ?? [])].map(define),
      failover: keys.get('failover', peers(names)),
    };
  };

  return { interfaces: [...written].map(define), bindings };
}

export function peers(names: Names): Reader<ClusterGroup> {
  return (node, what) => {
    const keys = new Keys('peers', node, what);
    const member: Reader<Reference> = (item, key) => names.refer('interface', text(item, key), item.at);
    return {
      protocol: keys.need('protocol', text).toLowerCase(),
      members: keys.get('members', oneOrMore(member)) ?? [],
      unicast: keys.flag('unicast'),
      authenticated: keys.flag('authenticated'),
      address: keys.get('address', parsed('an IP address', parseIp)),
      port: keys.get('port', number(65535)),
    };
  };
}
