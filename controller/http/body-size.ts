import { Transform, type Readable } from 'node:stream';
import { ApiError } from './errors.js';

/** A large body is large because of its files. As empty lists, its bytes would take gigabytes to parse. */
const MAX_VALUES = 200_000;
/** One of these comes with each value of JSON, or of a form. */
const MARKS = [...Buffer.from(',[{&')];

/** Passes a body on, and fails at its end, before it is parsed, if it has too many values. */
export function withFewValues(body: Readable): Readable {
  let count = 0;
  const counter = new Transform({
    transform(chunk: Buffer, _, done) {
      for (const mark of MARKS)
        for (let at = chunk.indexOf(mark); at >= 0 && count <= MAX_VALUES; at = chunk.indexOf(mark, at + 1)) count++;
      // The rest is read all the same, since a client that is cut off as it sends never sees the answer.
      done(null, count > MAX_VALUES ? undefined : chunk);
    },
    flush(done) {
      done(
        count > MAX_VALUES
          ? new ApiError(413, 'payload-too-large', `a request has at most ${MAX_VALUES} values`)
          : null,
      );
    },
  });
  // Nothing listens any more to a body that was refused for its length.
  counter.on('error', () => undefined);
  return body.on('error', (error) => counter.destroy(error)).pipe(counter);
}
