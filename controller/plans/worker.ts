// Runs in a worker thread, which can be stopped, and which leaves the agents' streams alone however long it takes.
import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import type { Job, NewArtifact, Share, Source, WorkerMessage } from './job.js';
import { makePlan } from './planner.js';

const BYTES_IN_A_MESSAGE = 1024 * 1024;

const post = (message: WorkerMessage): void => parentPort!.postMessage(message);
const artifacts: NewArtifact[] = [];
let bytes = 0;

const [job, share] = workerData as [Job, Share];
const result = await makePlan(job, share, {
  store(artifact) {
    artifacts.push(artifact);
    bytes += artifact.content.length;
    if (bytes < BYTES_IN_A_MESSAGE) return;
    post({ artifacts: artifacts.splice(0) });
    bytes = 0;
  },
  async sourceOf(revision) {
    post({ needs: revision });
    return (await once(parentPort!, 'message'))[0] as Source;
  },
});
post({ artifacts });
post({ result });
