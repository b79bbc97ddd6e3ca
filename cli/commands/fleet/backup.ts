import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { defaultDataDir } from '../../../controller/data-directory.js';
import { backUp, restore } from '../../../controller/storage/backup.js';
import type { Location } from '../../../controller/storage/open.js';
import { whileWaiting } from '../../progress.js';
import { say } from './output.js';

export type BackupFlags = Partial<Location>;

function locationOf({ dataDir, database }: BackupFlags): Location {
  return { dataDir: resolve(dataDir || defaultDataDir()), database: database || undefined };
}

export async function backup(file: string, flags: BackupFlags): Promise<void> {
  if (!existsSync(dirname(file))) throw new Error(`there is no folder ${dirname(file)}`);
  await whileWaiting('Backing up', backUp(locationOf(flags), file));
  say(`Wrote ${file}. It holds the controller's keys: guard it as you guard the controller.`);
}

export async function restoreBackup(file: string, flags: BackupFlags): Promise<void> {
  await whileWaiting('Restoring', restore(locationOf(flags), file));
  say(
    `Restored ${file}. Firewalls keep the rules that they have until the next push.`,
    'API tokens are as they were then. If you have none, start the controller once with --reset-admin-token.',
  );
}
