import { constants, realpathSync, watch, type BigIntStats, type FSWatcher } from 'node:fs';
import { open, readlink, realpath } from 'node:fs/promises';
import { basename, dirname, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_TABLE_BYTES, type Selection } from '../../compiler/address-list/index.js';
import { codeOf } from '../system/errors.js';
import { IS_LINUX } from '../system/platform.js';
import { Alarm } from '../system/time.js';
import type { Origin, Snapshot, Urgency } from './source.js';
import { parseTable } from './table-content.js';

/** A file must have been left alone this long before we read it, so that we do not take half of one. */
const QUIET_MS = 100;
const ATTEMPTS = 50;

const versionOf = ({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string => `${ino} ${size} ${mtimeNs} ${ctimeNs}`;

export class TableFile implements Origin {
  readonly isLocal = true;
  private refused?: { version: string; error: unknown };

  /** With `folders`, the file must be inside one of them once links are followed. */
  constructor(
    private readonly path: string,
    private readonly folders: readonly string[] | undefined,
    private readonly selection: Selection,
  ) {}

  async read(last: Snapshot | undefined, urgency: Urgency): Promise<Snapshot> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const snapshot = await this.readIfQuiet(last, urgency);
      if (snapshot) return snapshot;
    }
    throw new Error('the file never stops changing');
  }

  /** Watches folders, since many editors save by renaming a new file over the old. */
  watch(changed: () => void): () => void {
    const quiet = new Alarm();
    let watchers: FSWatcher[] = [];
    const stop = (): void => {
      quiet.clear();
      for (const watcher of watchers) watcher.close();
    };
    const start = (): void => {
      stop();
      watchers = [...new Set([this.path, this.target()])].flatMap((path) => {
        const onEvent = (_: string, name: string | null): void => {
          if (name === basename(path)) quiet.set(QUIET_MS, () => [start(), changed()]);
        };
        try {
          return [watch(dirname(path), { persistent: false }, onEvent).on('error', () => undefined)];
        } catch {
          // The periodic check still reads it.
          return [];
        }
      });
    };
    start();
    return stop;
  }

  private target(): string {
    try {
      return realpathSync(this.path);
    } catch {
      return this.path;
    }
  }

  private async readIfQuiet(last: Snapshot | undefined, urgency: Urgency): Promise<Snapshot | undefined> {
    await this.checkAllowed(this.path, this.target());
    const file = await open(this.path, constants.O_RDONLY | constants.O_NONBLOCK).catch((error: unknown) => {
      throw codeOf(error) === 'ENOENT' ? new Error(`there is no such file as ${this.path}`) : error;
    });
    try {
      // A link may have changed since the first check.
      await this.checkAllowed(await (IS_LINUX ? readlink(`/proc/self/fd/${file.fd}`) : realpath(this.path)));
      const stats = await file.stat({ bigint: true });
      const version = versionOf(stats);
      if (!stats.isFile()) throw new Error('it is not a regular file');
      if (stats.size > MAX_TABLE_BYTES) throw new Error(`it is larger than ${MAX_TABLE_BYTES / 2 ** 20} MiB`);
      if (urgency === 'due' && version === last?.version) return last;
      if (urgency === 'due' && version === this.refused?.version) throw this.refused.error;
      const age = Date.now() - Number(stats.ctimeMs);
      if (age < QUIET_MS) await sleep(Math.min(QUIET_MS, QUIET_MS - age));
      const bytes = await file.readFile();
      if (versionOf(await file.stat({ bigint: true })) !== version) return undefined;
      try {
        return { ...parseTable(bytes, this.selection, { last, force: urgency === 'force', isFeed: false }), version };
      } catch (error) {
        this.refused = { version, error };
        throw error;
      }
    } finally {
      await file.close();
    }
  }

  private async checkAllowed(...paths: string[]): Promise<void> {
    if (!this.folders) return;
    const real = await Promise.all(this.folders.map((folder) => realpath(folder).catch(() => folder)));
    const prefixes = [...this.folders, ...real].map((folder) => (folder.endsWith(sep) ? folder : folder + sep));
    if (!paths.every((path) => prefixes.some((prefix) => path.startsWith(prefix)))) {
      throw new Error('it is outside the folders that this host allows (see --table-dir)');
    }
  }
}
