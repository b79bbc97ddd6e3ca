import type { ClusterGroup } from '../../model/firewall.js';
import { formatIp } from '../../model/ip.js';
import { lookup } from '../../model/lookup.js';
import type { Interface, Machine, Policy, Reference } from '../../model/objects.js';
import { standard, writeLeaf } from './leaves.js';
import { element, optionList, type Element } from './xml.js';

interface Ids {
  id(key: string): string;
  /** The id of one object that stands for all these addresses. */
  zone(policy: Policy, owner: Interface, zone: readonly Reference[]): string;
}

export function writeInterfaces(ids: Ids, policy: Policy, { interfaces }: Pick<Machine, 'interfaces'>): Element[] {
  return interfaces.map((reference) => writeInterface(ids, policy, lookup(policy, reference, 'interface')));
}

function writeInterface(ids: Ids, policy: Policy, object: Interface): Element {
  const { id, name, addressing, bridgePort, mac, failover, subInterfaces } = object;
  const addresses = object.addresses
    .map((each) => lookup(policy, each, 'address'))
    .sort((one, other) => one.family - other.family);
  const isBridge =
    subInterfaces.length > 0 && subInterfaces.every((each) => lookup(policy, each, 'interface').bridgePort);
  const attributes = {
    ...standard(ids.id(id), object),
    dyn: addressing === 'dynamic',
    unnum: addressing === 'unnumbered',
    bridgeport: bridgePort || undefined,
    security_level: object.securityLevel,
    unprotected: object.unprotected,
    label: object.label || undefined,
    network_zone: object.zone && ids.zone(policy, object, object.zone),
  };
  return element('Interface', attributes, [
    ...[...addresses, ...(mac ? [lookup(policy, mac, 'mac')] : [])].map((each) => writeLeaf(ids.id(each.id), each)),
    optionList('InterfaceOptions', { type: isBridge ? 'bridge' : undefined }),
    ...writeInterfaces(ids, policy, { interfaces: subInterfaces }),
    ...(failover ? [writePeers(ids, policy, 'FailoverClusterGroup', `${id}#failover`, failover)] : []),
    element('AttachedNetworks', { id: ids.id(`${id}#attached`), name: `${object.label || name}.network` }),
  ]);
}

export function writePeers(
  ids: Ids,
  policy: Policy,
  tag: string,
  key: string,
  { protocol, members, address, port, unicast, authenticated }: ClusterGroup,
): Element {
  const options = {
    [`${protocol}_address`]: address && formatIp(address.address, address.family),
    [`${protocol}_port`]: port,
    [`${protocol}_unicast`]: unicast || undefined,
    vrrp_over_ipsec_ah: authenticated || undefined,
  };
  return element(tag, { id: ids.id(key), name: protocol, type: protocol }, [
    ...members.map((each) => element('ObjectRef', { ref: ids.id(lookup(policy, each, 'interface').id) })),
    optionList('ClusterGroupOptions', options),
  ]);
}
