// A policy's addresses and routes as commands, for hosts on which they are made one by one and undone from a journal.
import { isIP } from 'node:net';
import type { CompleteBundle } from '../signing.js';
import { metricOf, PRIORITY, PROTOCOL, routesFor, tableOf, type WantedRoute } from './linux-routes.js';

type HostSettings = CompleteBundle['artifact']['host'];

/** No word of it means anything to a shell. */
export interface NetworkChange {
  readonly subject: string;
  /** New rules are turned down if it cannot be made. */
  readonly isEssential: boolean;
  /** The host has it already if this command prints all of `shows`: see {@link isShown}. */
  readonly probe: readonly string[];
  readonly shows: readonly string[];
  readonly add: readonly string[];
  readonly drop: readonly string[];
}

export function isShown({ shows }: Pick<NetworkChange, 'shows'>, output: string): boolean {
  const words = ` ${output.replace(/[\s/%]+/g, ' ')} `;
  return shows.every((text) => words.includes(` ${text} `));
}

function checked(text: string, isValid: unknown, what: string): string {
  if (!isValid) throw new Error(`${JSON.stringify(text)} is not ${what}`);
  return text;
}

const address = (text: string): string => checked(text, isIP(text) && !text.includes('%'), 'an address');
const device = (text: string): string => checked(text, /^\w[\w.:@+=-]{0,14}$/.test(text), 'an interface name');

function prefixOf(text: string): { cidr: string; host: string; length: string; isV6: boolean } {
  const isV6 = text.includes(':');
  const [host = '', length = isV6 ? '128' : '32'] = text.split('/');
  return { cidr: `${address(host)}/${checked(length, /^\d{1,3}$/.test(length), 'a length')}`, host, length, isV6 };
}

/** A route with no gateway may be what makes another's gateway reachable. */
function directFirst<Route extends WantedRoute>(routes: readonly Route[]): Route[] {
  const rank = ({ hops }: Route): number => Number(hops.some(({ gateway }) => gateway));
  return routes.toSorted((a, b) => rank(a) - rank(b));
}

export function linuxChanges({ addresses, routes, markRoutes }: HostSettings): NetworkChange[] {
  const ofAddresses = addresses.map((extra): NetworkChange => {
    const { cidr, host, isV6 } = prefixOf(extra.address);
    const on = ['dev', device(extra.device)];
    return {
      ...{ subject: `address ${cidr}`, isEssential: false },
      ...{ probe: ['ip', 'address', 'show', ...on, 'to', host], shows: [host] },
      add: ['ip', 'address', 'add', cidr, ...on, ...(isV6 ? ['nodad', 'preferred_lft', '0'] : [])],
      drop: ['ip', 'address', 'delete', cidr, ...on],
    };
  });
  const ofRoutes = directFirst<WantedRoute>([...routes, ...routesFor(markRoutes)]).map((route): NetworkChange => {
    const { cidr, isV6 } = prefixOf(route.destination);
    const [ip, metric] = [['ip', isV6 ? '-6' : '-4', 'route'], metricOf(route)];
    const place = [cidr, 'table', route.table ?? 'main', 'protocol', PROTOCOL];
    const hops = route.hops.map((hop) => [
      ...(hop.gateway ? [`via ${address(hop.gateway)}`] : []),
      ...(hop.device ? [`dev ${device(hop.device)}`] : []),
    ]);
    const path = hops.flatMap((hop) => [...(hops.length > 1 ? ['nexthop'] : []), ...hop.join(' ').split(' ')]);
    const whole = [...place, 'metric', String(metric), ...path];
    return {
      ...{ subject: `route to ${cidr}`, isEssential: !route.mayFail },
      probe: [...ip, 'show', 'exact', ...place],
      shows: [...hops.flat(), ...(metric ? [`metric ${metric}`] : [])],
      add: [...ip, isV6 ? 'add' : 'prepend', ...whole],
      drop: [...ip, 'delete', ...whole],
    };
  });
  const ofRules = markRoutes.map((route): NetworkChange => {
    const ip = ['ip', route.family === 6 ? '-6' : '-4', 'rule'];
    const rule = ['priority', PRIORITY, 'fwmark', `${route.mark}/${route.mask}`, 'table', tableOf(route)];
    return {
      ...{ subject: `routing rule for mark ${route.mark}`, isEssential: true },
      ...{ probe: [...ip, 'show', ...rule], shows: ['lookup'] },
      add: [...ip, 'add', ...rule, 'protocol', PROTOCOL],
      drop: [...ip, 'delete', ...rule, 'protocol', PROTOCOL],
    };
  });
  return [...ofAddresses, ...ofRoutes, ...ofRules];
}

/** Only what `ifconfig` and `route` say in the same way on every BSD. It throws for the rest. */
export function bsdChanges({ addresses, routes, markRoutes }: HostSettings): NetworkChange[] {
  if (markRoutes.length > 0) throw new Error('routing by a mark needs Linux');
  const ofAddresses = addresses.map((extra): NetworkChange => {
    const { cidr, host, length, isV6 } = prefixOf(extra.address);
    const [family, ifconfig] = [isV6 ? 'inet6' : 'inet', ['ifconfig', device(extra.device)]];
    return {
      ...{ subject: `address ${cidr}`, isEssential: false, probe: ifconfig, shows: [`${family} ${host}`] },
      add: [...ifconfig, family, ...(isV6 ? [host, 'prefixlen', length] : [cidr]), 'alias'],
      drop: [...ifconfig, family, host, '-alias'],
    };
  });
  const ofRoutes = routes.map(({ destination, hops: [hop, other], mayFail }): NetworkChange => {
    const { cidr, host, length, isV6 } = prefixOf(destination);
    if (!hop?.gateway || other) throw new Error(`on BSD, the route to ${cidr} must have exactly one gateway`);
    const gateway = address(hop.gateway);
    const scope = /^fe80:/i.test(gateway) && hop.device ? `%${device(hop.device)}` : '';
    const isHost = length === (isV6 ? '128' : '32');
    const to = [
      isV6 ? '-inet6' : '-inet',
      ...(length === '0' ? ['default'] : isHost ? ['-host', host] : ['-net', cidr]),
    ];
    return {
      ...{ subject: `route to ${cidr}`, isEssential: !mayFail, probe: ['route', '-n', 'get', ...to] },
      shows: [...(length === '0' ? [] : [`destination: ${host}`]), `gateway: ${gateway}`],
      add: ['route', '-n', 'add', ...to, gateway + scope],
      drop: ['route', '-n', 'delete', ...to, gateway + scope],
    };
  });
  return [...ofAddresses, ...ofRoutes];
}
