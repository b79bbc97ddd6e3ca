import { Document } from '../state/document.js';
import { bootId } from '../system/time.js';

/** What we have changed on the host, written down before each change so that it can always be undone. */
export interface Changes {
  readonly boot: string;
  /** The value that each kernel setting had before we set it. */
  readonly kernel: Readonly<Record<string, string>>;
  /** Each as `CIDR DEVICE`. */
  readonly addresses: readonly string[];
  /** There may be routes or routing rules of ours. */
  readonly routing: boolean;
  /** On BSD, in place of those two: the commands that undo our addresses and routes. */
  readonly undo?: readonly string[];
}

export async function openChanges(stateDir: string): Promise<Document<Changes>> {
  const none: Changes = { boot: bootId(), kernel: {}, addresses: [], routing: false };
  const changes = await Document.open(stateDir, 'host', none);
  // A reboot has undone them all.
  if (changes.value.boot !== none.boot) await changes.update({ ...none, undo: undefined });
  return changes;
}
