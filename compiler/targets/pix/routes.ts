import { Network } from '../../interpreter/network.js';
import { routesOf } from '../cisco/host.js';
import { networkWithMask } from '../cisco/phrases.js';
import type { Appliance } from './appliance.js';

export function routeCommands(appliance: Appliance): string[] {
  const { report } = appliance;
  const network = new Network(report.firewall);
  return routesOf(report).flatMap(({ route, to, hop }) => {
    const device = appliance.devices.find(({ name }) => name === network.deviceOf(hop));
    if (!hop.gateway || !device) {
      const problem = `the route to ${route.destination} needs a gateway on a protected interface`;
      if (!route.mayFail) throw report.refusal(problem);
      report.onFirewall(`${problem}, so it is left out`);
      return [];
    }
    const where =
      to.family === 4
        ? `route ${appliance.nameOf(device)} ${networkWithMask(to)}`
        : `ipv6 route ${appliance.nameOf(device)} ${route.destination}`;
    return [`${where} ${hop.gateway} ${route.metric || 1}`];
  });
}
