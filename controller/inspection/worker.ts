// Answers questions about policies in a process that can be stopped. Answers leave as JSON, ready to be sent.
import { AnalysisLimitError } from '../../compiler/index.js';
import { PacketError } from '../../compiler/interpreter/packet-form.js';
import { ApiError } from '../http/errors.js';
import type { Source } from '../plans/job.js';
import { openChannel } from '../workers/channel.js';
import { check, diff, findings } from './analyses.js';
import { compiledListings } from './compiled-listings.js';
import { generated } from './generated.js';
import { grid } from './grid.js';
import { Library } from './library.js';
import { trace } from './trace.js';
import { uses } from './uses.js';

const TASKS = { check, compiledListings, diff, findings, generated, grid, trace, uses };
export type Tasks = typeof TASKS;

/** After `needs`, the next message to the worker is that revision's source. */
export type WorkerMessage =
  | { readonly needs: number }
  | { readonly json: string }
  | { readonly refusal: Pick<ApiError, 'status' | 'code' | 'message'> };

const { receive, post } = openChannel<WorkerMessage>();

const library = new Library(async (needs) => {
  await post({ needs });
  return receive<Source>();
});

function refusalFor(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof PacketError) return new ApiError(400, 'bad-request', error.message);
  if (error instanceof AnalysisLimitError) return new ApiError(422, 'analysis-limit', error.message);
  throw error;
}

for (;;) {
  const [name, input] = await receive<[keyof Tasks, never]>();
  try {
    await post({ json: JSON.stringify(await TASKS[name](input, library)) });
  } catch (error) {
    const { status, code, message } = refusalFor(error);
    await post({ refusal: { status, code, message } });
  }
}
