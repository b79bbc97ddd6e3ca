import { Option, type Command } from 'commander';
import { ROLES } from '../../../controller/access/roles.js';
import type { AdminFlags } from './admin.js';
import { duration, wholeNumber } from './arguments.js';
import type { BackupFlags } from './backup.js';
import { client, databaseOption, dataDirOption } from './options.js';

const admin = (): Promise<typeof import('./admin.js')> => import('./admin.js');

export function addAdminCommands(program: Command): void {
  const token = program.command('token').description('make, list and revoke API tokens');
  client(token.command('list', { isDefault: true }).description('every token')).action(async (flags: AdminFlags) =>
    (await admin()).listTokens(flags),
  );
  client(
    token
      .command('create <name>')
      .description('make a token, and print it this once')
      .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).default('viewer'))
      .option('--expires-in <time>', 'default: never', duration),
  ).action(async (name: string, flags: AdminFlags) => (await admin()).createToken(name, flags));
  client(token.command('revoke <name>').description('make a token stop working')).action(
    async (name: string, flags: AdminFlags) => (await admin()).revokeToken(name, flags),
  );

  client(
    program
      .command('audit')
      .description('show who changed what')
      .option('--limit <count>', 'of the newest entries', wholeNumber, 100),
  ).action(async (flags: AdminFlags) => (await admin()).audit(flags));
  client(
    program
      .command('revoke <firewall>')
      .description("end the access of a firewall's agent; the host keeps its rules")
      .option('--forget', 'also remove the firewall and its counters'),
  ).action(async (firewall: string, flags: AdminFlags) => (await admin()).revokeAgent(firewall, flags));
  client(program.command('rotate-key').description('replace the key that signs bundles and blocks')).action(
    async (flags: AdminFlags) => (await admin()).rotateKey(flags),
  );

  const stored = (command: Command): Command =>
    command.addOption(dataDirOption("the controller's data directory")).addOption(databaseOption());
  stored(
    program.command('backup <file>').description("write the controller's database, keys included, to a file"),
  ).action(async (file: string, flags: BackupFlags) => (await import('./backup.js')).backup(file, flags));
  stored(
    program.command('restore <file>').description('fill a new data directory or an empty database from a backup'),
  ).action(async (file: string, flags: BackupFlags) => (await import('./backup.js')).restoreBackup(file, flags));
}
