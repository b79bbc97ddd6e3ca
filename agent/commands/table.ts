import type { Command } from 'commander';
import { request } from '../control/client.js';
import type { Membership, TableEdit } from '../control/table-operations.js';
import { duration, networks } from '../terminal/arguments.js';
import { agentCommand, locationOf, type StateOptions } from './options.js';
import { say, span } from './text.js';

interface EditOptions extends StateOptions {
  readonly expires?: number;
  readonly override?: boolean;
}

export function addTableCommands(program: Command): void {
  const parent = program.command('table').description('change or query a run-time table on this host alone');
  const command = (name: string, description: string): Command =>
    agentCommand(parent, name, description)
      .argument('<table>', "the table's name in the policy")
      .argument('<addresses...>', 'addresses, networks or ranges', networks);

  command('add', 'add addresses, beside those from the source')
    .option('--expires <time>', 'take them out again after this long, such as 10m or 7d', duration)
    .action((table: string, addresses: string[], options: EditOptions) =>
      edit({ table, addresses, action: 'add' }, options),
    );
  command('remove', 'take back what was added or overridden here')
    .option('--override', "keep them out even though the table's source lists them")
    .option('--expires <time>', 'with --override: end it after this long', duration)
    .action((table: string, addresses: string[], options: EditOptions) => {
      if (options.expires && !options.override) throw new Error('--expires needs --override');
      return edit({ table, addresses, action: options.override ? 'hide' : 'remove' }, options);
    });
  command('test', 'say whether the table holds addresses; exits 1 unless it holds them all').action(
    async (table: string, addresses: string[], options: StateOptions) =>
      show(table, await request(locationOf(options), 'testTable', { table, addresses }), 'yes'),
  );
}

async function edit(change: TableEdit, options: EditOptions): Promise<void> {
  const found = await request(locationOf(options), 'editTable', { ...change, expiresInSeconds: options.expires });
  show(change.table, found, change.action === 'add' ? 'yes' : 'no');
  if (change.action === 'remove' && found.some(({ listed }) => listed !== 'no')) {
    say('To keep out an address that the source lists, add --override.');
  }
}

function show(table: string, found: readonly Membership[], expected: Membership['listed']): void {
  for (const { address, listed, inSource, spared, unasked, localEntries } of found) {
    const reasons = [
      ...(inSource ? ['listed by its source'] : []),
      ...localEntries.slice(0, 3).map(({ hides, expiresAtMs }) => {
        return `${hides ? 'overridden' : 'added'} here${expiresAtMs ? ` for ${span(expiresAtMs - Date.now())} more` : ''}`;
      }),
      ...(spared ? ['left out because management traffic needs it'] : []),
      ...(unasked ? ['no rule uses the table for this address family'] : []),
    ];
    const verb = { yes: 'is in', partly: 'is partly in', no: 'is not in' }[listed];
    say(`${address} ${verb} ${table}${reasons.length > 0 ? `: ${reasons.join('; ')}` : ''}`);
    if (listed !== expected) process.exitCode = 1;
  }
}
