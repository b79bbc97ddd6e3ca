import { Inject, Injectable } from '@nestjs/common';
import type { Logger } from 'pino';
import type { Listing } from '../../proto/messages.js';
import { Sessions } from '../fleet/sessions.js';
import { ApiError } from '../http/errors.js';
import { newId } from '../secrets.js';
import { LOG } from '../settings.js';
import { Storage, type Signal } from '../storage/storage.js';

const PATIENCE_MS = 4000;
const MAX_OPEN = 32;
/** Answers are gathered for this long, so that a fleet's go out in a few signals. */
const GATHER_MS = 30;
/** An answer shares a signal with the names of the firewalls that gave it. */
const MAX_ANSWER_BYTES = 4000;

export type Answers = Map<string, readonly Listing[]>;

/** Asks agents which of their lists have an address. Questions and answers are signals, so any replica will do. */
@Injectable()
export class Questions {
  private readonly open = new Map<string, (names: readonly string[], listings: readonly Listing[]) => void>();
  private readonly gathered = new Map<string, Signal & { names: string[] }>();

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Sessions) private readonly sessions: Sessions,
    @Inject(LOG) private readonly log: Logger,
  ) {
    storage.signals.on('signal', (signal) => {
      if (signal.kind === 'answer') this.open.get(signal.id)?.(signal.names, signal.listings);
      if (signal.kind === 'question') for (const name of signal.names) this.relay(name, signal.id, signal.address);
    });
  }

  /** Those that do not answer in time are left out. */
  async ask(names: readonly string[], address: string): Promise<Answers> {
    const [id, waiting, answers] = [newId(), new Set(names), new Map() as Answers];
    if (waiting.size === 0) return answers;
    if (this.open.size >= MAX_OPEN) throw new ApiError(429, 'busy', 'too many questions are waiting for agents');
    let timer: NodeJS.Timeout | undefined;
    const done = new Promise<void>((resolve) => {
      timer = setTimeout(resolve, PATIENCE_MS);
      this.open.set(id, (from, listings) => {
        for (const name of from) if (waiting.delete(name)) answers.set(name, listings);
        if (waiting.size === 0) resolve();
      });
    });
    try {
      await Promise.all([this.send([{ kind: 'question', id, address, names }]), done]);
      return answers;
    } finally {
      clearTimeout(timer);
      this.open.delete(id);
    }
  }

  private relay(name: string, id: string, address: string): void {
    this.sessions.of(name)?.ask({ id, address }, (reported) => {
      const listings = reported.map((listing) => ({ ...listing, source: listing.source.slice(0, 120) }));
      if (this.open.has(id)) return this.open.get(id)!([name], listings);
      const key = JSON.stringify([id, listings]);
      // Part of an answer would pass for all of it. Silence is reported as such.
      if (Buffer.byteLength(key) > MAX_ANSWER_BYTES) return;
      if (this.gathered.size === 0) setTimeout(() => this.passOn(), GATHER_MS).unref();
      if (!this.gathered.get(key)?.names.push(name))
        this.gathered.set(key, { kind: 'answer', id, listings, names: [name] });
    });
  }

  private passOn(): void {
    this.send([...this.gathered.values()]).catch((err: unknown) => this.log.warn({ err }, 'cannot pass answers on'));
    this.gathered.clear();
  }

  private send(signals: readonly Signal[]): Promise<void> {
    return this.storage.report('', (_, signal) => Promise.resolve(signals.forEach(signal)));
  }
}
