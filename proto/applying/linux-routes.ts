import { sha256, type CompleteBundle } from '../signing.js';

type MarkRoute = CompleteBundle['artifact']['host']['markRoutes'][number];

/** Marks the routes and routing rules that we added, so that we need no list of them and never touch another's. */
export const PROTOCOL = '71';

/** Ahead of the main table, and behind the rules that people and VPNs usually add. */
export const PRIORITY = '30000';
const FIRST_TABLE = 0x47000000;

export interface WantedRoute {
  readonly destination: string;
  readonly hops: readonly { readonly gateway: string; readonly device: string }[];
  readonly metric: number;
  readonly mayFail: boolean;
  readonly table?: string;
}

/** To IPv6, a metric of 0 means 1024, which would lose to or collide with the routes that routers advertise. */
export function metricOf({ destination, metric }: Pick<WantedRoute, 'destination' | 'metric'>): number {
  return metric || (destination.includes(':') ? 1 : 0);
}

/** It follows from the next hop, so a table never means one thing to the old policy and another to the new. */
export function tableOf({ hop }: MarkRoute): string {
  return String(FIRST_TABLE + parseInt(sha256(`${hop?.gateway} ${hop?.device}`).toString('hex', 0, 3), 16));
}

export function routesFor(markRoutes: readonly MarkRoute[]): WantedRoute[] {
  const routes = markRoutes.map((route) => ({
    destination: route.family === 6 ? '::/0' : '0.0.0.0/0',
    hops: route.hop ? [route.hop] : [],
    metric: 0,
    mayFail: false,
    table: tableOf(route),
  }));
  return [...new Map(routes.map((route) => [route.destination + route.table, route])).values()];
}
