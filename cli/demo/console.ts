import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FILES } from '../../controller/data-directory.js';
import { print, styled } from '../commands/fleet/output.js';
import { ADDRESS } from './network.js';
import type { Stage } from './stage.js';

const { edgeWan, gitServer, officeLan, officeNewWan } = ADDRESS;

/** Connections a second from each host: some are allowed, some translated, and some refused. */
const TRAFFIC = {
  laptop: [`${gitServer}:80:3`, `${edgeWan}:80:2`, `${gitServer}:22:0.6`, `${gitServer}:25:0.4`, `${officeLan}:22:0.2`],
  visitor: [`${edgeWan}:80:1.5`, `${officeNewWan}:22:0.8`, `${officeNewWan}:1194:0.5`],
  internet: [`${edgeWan}:80:4`, `${edgeWan}:23:0.3`],
  shop: [`${gitServer}:80:0.4`],
};

/** `port` is on the loopback address of the machine's own network, where the launcher listens. */
export async function openConsole({ fleet, hosts }: Stage, port: string): Promise<void> {
  await fleet.relayConsole();
  for (const [name, flows] of Object.entries(TRAFFIC)) fleet.makeTraffic(hosts[name as keyof typeof TRAFFIC], flows);
  const token = readFileSync(join(fleet.dataDir, FILES.adminToken), 'utf8').trim();
  print('', styled('bold', 'Open the console. Traffic is flowing, and this link signs you in:'), '');
  print(`   ${styled('cyan', `http://127.0.0.1:${port}/#token=${token}`)}`);
}
