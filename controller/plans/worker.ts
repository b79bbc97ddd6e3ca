// Runs in a process of its own, which can be stopped, and which leaves the agents' streams alone however long it takes.
import { getHeapStatistics } from 'node:v8';
import { openChannel } from '../workers/channel.js';
import { giveBackMemory } from '../workers/give-back-memory.js';
import type { Job, NewArtifact, Share, Source, WorkerMessage } from './job.js';
import { makePlan } from './planner.js';

const BYTES_IN_A_MESSAGE = 1024 * 1024;

const { receive, post } = openChannel<WorkerMessage>();

async function work([job, share]: [Job, Share]): Promise<void> {
  const artifacts: NewArtifact[] = [];
  let bytes = 0;
  const result = await makePlan(job, share, {
    async store(artifact) {
      artifacts.push(artifact);
      bytes += artifact.content.length;
      if (bytes < BYTES_IN_A_MESSAGE) return;
      await post({ artifacts: artifacts.splice(0) });
      bytes = 0;
    },
    async sourceOf(revision) {
      await post({ needs: revision });
      return receive<Source>();
    },
  });
  const { total_heap_size, external_memory } = getHeapStatistics();
  await post({ artifacts });
  await post({ result, heldBytes: total_heap_size + external_memory });
}

for (;;) {
  await work(await receive());
  await giveBackMemory();
}
