import type { ReloadView } from '../../../controller/api.js';
import { ApiClient } from './client.js';
import type { ClientOptions } from './connection.js';
import { print, printAll, printJson, table, type Cell } from './output.js';

export async function reload(firewalls: string[], options: ClientOptions): Promise<void> {
  const result = await new ApiClient(options).post<ReloadView>('/reloads', firewalls.length > 0 ? { firewalls } : {});
  if (result.unreachable.length > 0) process.exitCode = 1;
  if (options.json) return printJson(result);

  const rows: Cell[][] = [
    ...result.asked.map((name): Cell[] => [name, { text: 'asked to reload', style: 'green' }]),
    ...result.unreachable.map((name): Cell[] => [name, { text: 'not connected', style: 'yellow' }]),
  ];
  if (rows.length === 0) print('No firewall has an agent yet.');
  else printAll(table(rows));
}
