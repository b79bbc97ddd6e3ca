import { PolicyError } from '../../../diagnostic.js';
import type { ClusterGroup } from '../../../model/firewall.js';
import { formatCidr, formatIp, formatMac } from '../../../model/ip.js';
import { lookup } from '../../../model/lookup.js';
import type { Policy, Reference } from '../../../model/objects.js';
import { addressesOf } from '../../../resolve/scope.js';
import { pairsOf, type Data, type DataMap } from '../tree.js';
import type { Definitions } from './definitions.js';
import { oneOrList, unlessEmpty } from './values.js';

export function writeInterfaces(
  policy: Policy,
  definitions: Definitions,
  references: readonly Reference[],
): Map<string, Data> {
  const write = (reference: Reference, key: string): Data => {
    const object = lookup(policy, reference, 'interface');
    const address =
      object.addressing === 'static' ? oneOrList(addressesOf(policy, object).map(formatCidr)) : object.addressing;
    const long = {
      device: object.name === key ? undefined : object.name,
      address,
      mac: object.mac && formatMac(lookup(policy, object.mac, 'mac').address),
      label: unlessEmpty(object.label),
      'security-level': unlessEmpty(object.securityLevel),
      zone: definitions.field(object.zone && { negated: false, objects: object.zone }, 'address'),
      'bridge-port': unlessEmpty(object.bridgePort),
      unprotected: unlessEmpty(object.unprotected),
      failover: object.failover && writePeers(definitions, object.failover),
      comment: unlessEmpty(object.comment.trim()),
      interfaces: unlessEmpty(writeInterfaces(policy, definitions, object.subInterfaces)),
    };
    return pairsOf(long).length === 1 ? address : long;
  };
  return new Map(
    references.map((reference) => {
      const key = definitions.naming.interfaces.get(reference.id)?.key ?? reference.id;
      try {
        return [key, write(reference, key)];
      } catch (error) {
        if (!(error instanceof PolicyError)) throw error;
        return [key, { fault: error.message }];
      }
    }),
  );
}

export function writePeers(definitions: Definitions, group: ClusterGroup): DataMap {
  return {
    protocol: group.protocol || 'none',
    members: unlessEmpty(group.members.map((member) => definitions.interface(member))),
    address: group.address && formatIp(group.address.address, group.address.family),
    port: group.port,
    unicast: unlessEmpty(group.unicast),
    authenticated: unlessEmpty(group.authenticated),
  };
}
