import { Option, type Command } from 'commander';

export function dataDirOption(description: string): Option {
  return new Option('--data-dir <dir>', description).env('GLACIS_DATA_DIR');
}

/** A command that talks to a controller: by default, the one on this machine. */
export function client(command: Command): Command {
  return command
    .option('--json', 'print JSON')
    .optionsGroup('Connection:')
    .addOption(dataDirOption('the data directory of a controller on this machine'))
    .addOption(new Option('--url <url>', 'a controller elsewhere, such as https://HOST:7480').env('GLACIS_URL'))
    .addOption(new Option('--token-file <file>', 'holds the API token; or set GLACIS_TOKEN').env('GLACIS_TOKEN_FILE'))
    .addOption(new Option('--ca <file>', "the controller's ca.pem").env('GLACIS_CA'));
}

export function databaseOption(): Option {
  return new Option('--database <url>', 'a postgres:// URL (default: SQLite in the data directory)').env(
    'GLACIS_DATABASE_URL',
  );
}

export function labelOption(): Option {
  return new Option('--label <selector>', 'only firewalls with this label, such as canary or site=ams');
}
