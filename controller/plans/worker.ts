// Runs in a worker thread, which can be stopped, and which leaves the agents' streams alone however long it takes.
import { on } from 'node:events';
import { getHeapStatistics } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import type { Job, NewArtifact, Share, Source, WorkerMessage } from './job.js';
import { makePlan } from './planner.js';

const BYTES_IN_A_MESSAGE = 1024 * 1024;

const inbox = on(parentPort!, 'message');
const receive = async <T>(): Promise<T> => ((await inbox.next()).value as [T])[0];
const post = (message: WorkerMessage): void => parentPort!.postMessage(message);

async function work([job, share]: [Job, Share]): Promise<void> {
  const artifacts: NewArtifact[] = [];
  let bytes = 0;
  const result = await makePlan(job, share, {
    store(artifact) {
      artifacts.push(artifact);
      bytes += artifact.content.length;
      if (bytes < BYTES_IN_A_MESSAGE) return;
      post({ artifacts: artifacts.splice(0) });
      bytes = 0;
    },
    sourceOf(revision) {
      post({ needs: revision });
      return receive<Source>();
    },
  });
  const { total_heap_size, external_memory } = getHeapStatistics();
  post({ artifacts });
  post({ result, heldBytes: total_heap_size + external_memory });
}

for (;;) await work(await receive());
