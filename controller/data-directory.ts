import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const FILES = {
  database: 'glacis.db',
  lock: 'controller.lock',
  adminToken: 'admin.token',
  ca: 'ca.pem',
  /** Exists while the controller runs, and tells commands on the same machine where it listens. */
  client: 'client.json',
} as const;

export const CLIENT_FILE_VERSION = 1;

export function defaultDataDir(): string {
  if (process.getuid?.() === 0) return '/var/lib/glacis-controller';
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local/share'), 'glacis-controller');
}

/** Makes the directory, or closes an existing one and our files in it to other users. */
export function prepareDataDir(dataDir: string): void {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const isOurs = (name: string): boolean => Object.values(FILES).some((file) => name.startsWith(file));
  const names = readdirSync(dataDir).filter((name) => name !== 'lost+found');
  // Closing a directory such as /tmp or /etc would break the machine.
  const shared = (statSync(dataDir).mode & 0o077) !== 0;
  if (shared && !existsSync(join(dataDir, FILES.database)) && !names.every(isOurs)) {
    throw new Error(
      `${dataDir} holds other files and is open to other users: give the controller a directory of its own`,
    );
  }
  if (shared) chmodSync(dataDir, 0o700);
  for (const name of names.filter(isOurs)) chmodSync(join(dataDir, name), 0o600);
}

/** Replaces a file whole or not at all, and for its owner alone. */
export function writePrivateFile(path: string, content: string): void {
  const draft = `${path}.new`;
  rmSync(draft, { force: true });
  writeFileSync(draft, content, { mode: 0o600, flag: 'wx', flush: true });
  renameSync(draft, path);
}
