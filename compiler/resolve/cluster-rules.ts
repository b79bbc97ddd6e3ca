import { all, any, interfaceIs, pathIs, protocolIs, valueIn } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../conditions/condition.js';
import { addressField, type End } from '../conditions/fields.js';
import type { ClusterGroup } from '../model/firewall.js';
import { parseIp } from '../model/ip.js';
import { lookup } from '../model/lookup.js';
import { isBsd } from '../model/platforms.js';
import { span } from '../model/ranges.js';
import { PROTOCOL } from '../model/services.js';
import type { Addresses } from './addresses.js';
import { automatic } from './automatic-rules.js';
import type { Rule } from './resolved.js';

const USUAL_GROUPS = new Map([
  ['vrrp', { address: '224.0.0.18', port: undefined }],
  ['heartbeat', { address: '224.0.10.100', port: 694 }],
  ['openais', { address: '226.94.1.1', port: 5405 }],
  ['conntrack', { address: '225.0.0.50', port: 3780 }],
]);

const BSD_PROTOCOLS = new Map([
  ['carp', 112],
  ['pfsync', 240],
]);

/** Lets a cluster's members talk to each other. Without that, each would take itself for the only one left. */
export function clusterRules(addresses: Addresses): Rule[] {
  const { scope } = addresses;
  const groups = [
    ...scope.interfaces.flatMap(({ object }) => object.failover ?? []),
    ...(scope.unit.cluster?.stateSync ?? []),
  ];
  const protocols = [...USUAL_GROUPS.keys(), ...(isBsd(scope.target) ? BSD_PROTOCOLS.keys() : [])];
  return protocols.flatMap((protocol) => {
    const match = any(
      groups.filter((group) => group.protocol === protocol).map((group) => groupTraffic(addresses, group)),
    );
    return match === NEVER ? [] : [automatic(scope, `cluster-${protocol}`, match, 'accept')];
  });
}

function groupTraffic(addresses: Addresses, group: ClusterGroup): Condition {
  const { scope, family } = addresses;
  const usual = USUAL_GROUPS.get(group.protocol);
  const members = group.members.map((reference) => lookup(scope.policy, reference, 'interface'));
  const device = members.map(({ id }) => scope.ownInterface(id)).find((own) => own !== undefined)?.device;
  const native = BSD_PROTOCOLS.get(group.protocol);
  if (native !== undefined && device !== undefined) {
    const ways = [
      all([pathIs('input'), interfaceIs('in', [device])]),
      all([pathIs('output'), interfaceIs('out', [device])]),
    ];
    return all([protocolIs(native), any(ways)]);
  }
  const address =
    group.address ?? parseIp(group.protocol === 'vrrp' && family === 6 ? 'ff02::12' : (usual?.address ?? ''));
  if (device === undefined || (address?.family !== family && !group.unicast)) return NEVER;

  const peers = members.filter(({ id }) => !scope.ownInterface(id));
  // A peer's address is unknown if it is dynamic, or if it is the link-local one that VRRP uses on IPv6.
  const unknown =
    peers.some(({ addressing }) => addressing === 'dynamic') || (family === 6 && group.protocol === 'vrrp');
  const isPeer = (end: End): Condition =>
    unknown
      ? ALWAYS
      : addresses.condition(
          peers.flatMap((peer) => addresses.placesOf(peer)),
          end,
        );
  const toGroup =
    group.unicast || !address ? undefined : valueIn(addressField('destination', family), span(address.address));
  const port = group.port ?? usual?.port;
  const service =
    port === undefined
      ? protocolIs(group.authenticated ? PROTOCOL.ah : PROTOCOL.vrrp)
      : valueIn('udpDestinationPort', span(port));
  const sender = toGroup && group.protocol === 'conntrack' ? ALWAYS : isPeer('source');
  return any([
    all([pathIs('input'), interfaceIs('in', [device]), sender, toGroup ?? ALWAYS, service]),
    all([pathIs('output'), interfaceIs('out', [device]), toGroup ?? isPeer('destination'), service]),
  ]);
}
