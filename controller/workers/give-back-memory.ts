import type { Session } from 'node:inspector/promises';

/** It lives within this process, and opens no port. */
let session: Session | undefined;

/** An idle V8 keeps the pages of its last job, even after `gc()`. The inspector's collection returns them. */
export async function giveBackMemory(): Promise<void> {
  if (!process.features.inspector) return;
  if (!session) {
    session = new (await import('node:inspector/promises')).Session();
    session.connect();
  }
  await session.post('HeapProfiler.collectGarbage');
}
