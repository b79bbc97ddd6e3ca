import { PassThrough } from 'node:stream';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Logger } from 'pino';
import type { Topic } from '../api.js';
import { Firewalls } from '../fleet/firewalls.js';
import { ApiError } from '../http/errors.js';
import { Repeater } from '../repeater.js';
import { LOG } from '../settings.js';
import { Storage } from '../storage/storage.js';
import { fleetFingerprints, recordFingerprints, type Fingerprints } from './fingerprints.js';

const MAX_STREAMS = 1000;
const MAX_STREAMS_OF_A_TOKEN = 100;
const LOOK_MS = 500;
/** Looking at a large fleet takes a tenth of the time. But a look may be slow only because the machine was busy. */
const REST_PER_WORK = 9;
const LONGEST_REST_MS = 10_000;
const HEARTBEAT_MS = 15_000;

interface Listener {
  readonly name: string;
  readonly stream: PassThrough;
  readonly isStillAllowed: () => Promise<boolean>;
  seen?: Fingerprints;
  checkedAt: number;
}

/** While it rests, it gives what it last saw. */
function paced(look: () => Promise<Fingerprints>): () => Promise<Fingerprints> {
  let [seen, restUntil]: [Fingerprints, number] = [{}, 0];
  return async () => {
    const started = performance.now();
    if (started < restUntil) return seen;
    seen = await look();
    restUntil = performance.now() + Math.min(LONGEST_REST_MS, REST_PER_WORK * (performance.now() - started));
    return seen;
  };
}

/**
 * Server-sent events that say what has changed, and never how: a listener reads that through the usual routes. One
 * look at the database serves all listeners, and with none there is no look.
 */
@Injectable()
export class Events implements OnModuleDestroy {
  private readonly listeners = new Set<Listener>();
  private readonly watcher: Repeater;
  /** Each at its own pace, so that a rollout moves on the screen however large the fleet is. */
  private readonly looks: (() => Promise<Fingerprints>)[];

  constructor(@Inject(Storage) storage: Storage, @Inject(Firewalls) firewalls: Firewalls, @Inject(LOG) log: Logger) {
    this.looks = [paced(() => fleetFingerprints(storage.db, firewalls)), paced(() => recordFingerprints(storage.db))];
    this.watcher = new Repeater('watch for changes', LOOK_MS, log, () => this.look());
  }

  /** The first event names every topic, so a listener that was away has missed nothing. */
  listen(name: string, isStillAllowed: Listener['isStillAllowed']): PassThrough {
    const own = [...this.listeners].filter((listener) => listener.name === name);
    if (this.listeners.size >= MAX_STREAMS || own.length >= MAX_STREAMS_OF_A_TOKEN)
      throw new ApiError(429, 'busy', 'too many event streams are open');
    const listener = { name, stream: new PassThrough(), isStillAllowed, checkedAt: performance.now() };
    this.listeners.add(listener);
    listener.stream.once('close', () => this.listeners.delete(listener)).write(':\n\n');
    this.watcher.wake();
    return listener.stream;
  }

  async onModuleDestroy(): Promise<void> {
    await this.watcher.stop();
    for (const { stream } of this.listeners) stream.end();
  }

  private async look(): Promise<void> {
    if (this.listeners.size === 0) return;
    const listeners = [...this.listeners];
    const now: Fingerprints = {};
    for (const look of this.looks) Object.assign(now, await look());
    for (const listener of listeners) await this.tell(listener, now);
  }

  private async tell(listener: Listener, now: Fingerprints): Promise<void> {
    const topics = (Object.keys(now) as Topic[]).filter((topic) => now[topic] !== listener.seen?.[topic]);
    // A revocation is in the audit log.
    if (topics.includes('audit') || performance.now() - listener.checkedAt > HEARTBEAT_MS) {
      listener.checkedAt = performance.now();
      if (!(await listener.isStillAllowed())) {
        this.listeners.delete(listener);
        return void listener.stream.end();
      }
    } else if (topics.length === 0) return;
    listener.seen = now;
    const text = topics.length > 0 ? `event: change\ndata: ${JSON.stringify({ topics })}\n\n` : ':\n\n';
    // One that does not read is not waited for.
    if (!listener.stream.write(text)) listener.stream.destroy();
  }
}
