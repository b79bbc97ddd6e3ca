import { metricOf, PROTOCOL, type WantedRoute } from '../../proto/applying/linux-routes.js';
import { failureOf } from '../system/errors.js';
import { run, runJson } from '../system/run.js';
import { address, familyFlag, hopArguments, network, type Failure, type Hop } from './ip.js';

type Route = Required<Omit<WantedRoute, 'mayFail'>>;

interface IpRoute {
  readonly dst: string;
  readonly gateway?: string;
  readonly dev?: string;
  readonly metric?: number;
  readonly table?: string;
  readonly nexthops?: readonly Pick<IpRoute, 'gateway' | 'dev'>[];
}

async function listOurs(flag: '-4' | '-6'): Promise<Route[]> {
  const routes = await runJson<IpRoute>(['ip', '-json', flag, 'route', 'show', 'table', 'all', 'protocol', PROTOCOL]);
  return routes.map((route) => ({
    destination: network(route.dst === 'default' ? (flag === '-4' ? '0.0.0.0/0' : '::/0') : route.dst),
    hops: (route.nexthops ?? [route]).map(({ gateway = '', dev = '' }) => ({ gateway, device: dev })),
    metric: route.metric ?? 0,
    table: route.table ?? 'main',
  }));
}

function normal({ destination, hops, metric, table = 'main' }: WantedRoute): Route {
  return { destination: network(destination), hops, metric: metricOf({ destination, metric }), table };
}

const samePlace = (a: Route, b: Route): boolean =>
  a.destination === b.destination && a.metric === b.metric && a.table === b.table;

function satisfies(found: Route, wanted: Route): boolean {
  const has = ({ gateway, device }: Hop): boolean =>
    found.hops.some((hop) => hop.gateway === (gateway && address(gateway)) && (!device || hop.device === device));
  return samePlace(found, wanted) && found.hops.length === wanted.hops.length && wanted.hops.every(has);
}

function change(verb: string, { destination, hops, metric, table }: Route): Promise<string> {
  const path = hops.flatMap((hop) => [...(hops.length > 1 ? ['nexthop'] : []), ...hopArguments(hop)]);
  const place = [destination, 'table', table, 'metric', String(metric), 'protocol', PROTOCOL];
  return run(['ip', familyFlag(destination), 'route', verb, ...place, ...path]);
}

/** Makes the routes that carry our protocol number exactly these. New ones come before old ones go. */
export async function convergeRoutes(routes: readonly WantedRoute[]): Promise<Failure[]> {
  const ours = new Set([...(await listOurs('-4')), ...(await listOurs('-6').catch(() => []))]);
  const failures: Failure[] = [];
  // A route with no gateway may be what makes another's gateway reachable.
  const direct = (route: Pick<Route, 'hops'>): number => Number(route.hops.every(({ gateway }) => !gateway));
  for (const route of routes.toSorted((a, b) => direct(b) - direct(a))) {
    const detail = await failureOf(async () => {
      const wanted = normal(route);
      const found = [...ours].find((other) => satisfies(other, wanted));
      if (found) return ours.delete(found);
      // IPv4 keeps another's route to the same place behind ours, ready for when ours goes. IPv6 would merge the two.
      if (familyFlag(wanted.destination) === '-4') return change('prepend', wanted);
      const replaced = [...ours].find((other) => samePlace(other, wanted));
      await change(replaced ? 'replace' : 'add', wanted);
      return replaced && ours.delete(replaced);
    });
    if (detail) failures.push({ subject: `route to ${route.destination}`, detail, fatal: !route.mayFail });
  }
  if (failures.some(({ fatal }) => fatal)) return failures;
  for (const route of [...ours].sort((a, b) => direct(a) - direct(b))) {
    const detail = await failureOf(() => change('delete', route));
    if (detail) failures.push({ subject: `old route to ${route.destination}`, detail, fatal: false });
  }
  return failures;
}
