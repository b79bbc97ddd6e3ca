import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Problem } from '../problems.js';
import { failureOf } from '../system/errors.js';
import { Queue } from '../system/queue.js';
import { readRecord, writeRecord } from './record.js';

/** A small value that lives in memory and in two copies on disk, so that damage to one loses nothing. */
export class Document<T extends object> {
  private unwritten?: string;
  private readonly writes = new Queue();

  private constructor(
    private readonly path: string,
    private current: T,
    /** `repaired`: read from its second copy. `lost`: both are damaged, so the value is the initial one. */
    readonly origin: 'new' | 'read' | 'repaired' | 'lost',
  ) {}

  static async open<T extends object>(stateDir: string, name: string, initial: T): Promise<Document<T>> {
    const path = join(stateDir, `${name}.json`);
    const first = await readRecord<T>(path);
    if (first.data) return new Document(path, { ...initial, ...first.data }, 'read');
    const second = await readRecord<T>(`${path}.copy`);
    if (!second.data) {
      return new Document(path, initial, first.status === 'missing' && second.status === 'missing' ? 'new' : 'lost');
    }
    const document = new Document(path, { ...initial, ...second.data }, 'repaired');
    await document.update({});
    return document;
  }

  get value(): T {
    return this.current;
  }

  /** The disk has everything that memory has. */
  get isSaved(): boolean {
    return this.unwritten === undefined;
  }

  /** For what must be on disk before we act on it. If that fails, it throws and nothing changes. */
  commit(change: Partial<T>): Promise<void> {
    return this.writes.run(async () => {
      await this.write({ ...this.current, ...change });
      this.current = { ...this.current, ...change };
      this.unwritten = undefined;
    });
  }

  /** For what has happened already. If it cannot be written, that is a problem until `retry` succeeds. */
  update(change: Partial<T>): Promise<void> {
    this.current = { ...this.current, ...change };
    return this.writes.run(async () => {
      this.unwritten = await failureOf(() => this.write(this.current));
    });
  }

  async retry(): Promise<void> {
    if (!this.isSaved) await this.update({});
  }

  problems(): Problem[] {
    return this.unwritten ? [{ kind: 'state-unwritable', subject: this.path, detail: this.unwritten }] : [];
  }

  private async write(value: T): Promise<void> {
    await writeRecord(this.path, value);
    // The value is safe now. A second copy that lags behind would be worse than none.
    if (await failureOf(() => writeRecord(`${this.path}.copy`, value))) await rm(`${this.path}.copy`, { force: true });
  }
}
