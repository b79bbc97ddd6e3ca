// Fills a set with up to millions of entries. The lines are written straight to bytes: as strings, making and
// collecting them took as long as ipset does to read them.
import { formatAddress, type Family } from '../../../compiler/address-list/index.js';
import { run } from '../../system/run.js';
import { elementCursor } from '../elements.js';

const BYTES_PER_RUN = 4 * 1024 * 1024;
const LONGEST_LINE = 128;
const RUNS_AT_ONCE = 2;
const [DOT, SLASH, NEWLINE, ZERO] = [46, 47, 10, 48];

function writeDecimal(bytes: Buffer, at: number, value: number, then: number): number {
  if (value >= 100) bytes[at++] = ZERO + Math.floor(value / 100);
  if (value >= 10) bytes[at++] = ZERO + (Math.floor(value / 10) % 10);
  bytes[at++] = ZERO + (value % 10);
  bytes[at++] = then;
  return at;
}

/** Each piece is a view of the same memory, good until the next is asked for. */
export function* addCommands(set: string, ranges: Uint32Array, family: Family): Generator<Buffer> {
  const start = Buffer.from(`add ${set} `);
  const bytes = Buffer.allocUnsafe(Math.min(BYTES_PER_RUN, LONGEST_LINE * (ranges.length + 256)));
  let at = 0;
  for (const cursor = elementCursor(ranges, family); cursor.next();) {
    for (let index = 0; index < start.length; index++) bytes[at++] = start[index]!;
    if (family === 6) at += bytes.write(`${formatAddress(cursor.address)}/`, at, 'latin1');
    for (let shift = 24; family === 4 && shift >= 0; shift -= 8) {
      at = writeDecimal(bytes, at, (cursor.address[0]! >>> shift) & 255, shift > 0 ? DOT : SLASH);
    }
    at = writeDecimal(bytes, at, cursor.length, NEWLINE);
    if (at <= bytes.length - LONGEST_LINE) continue;
    yield bytes.subarray(0, at);
    at = 0;
  }
  if (at > 0) yield bytes.subarray(0, at);
}

/** `type` is that of the set, which exists. */
export async function addAll(set: string, type: string, ranges: Uint32Array, family: Family): Promise<void> {
  const inputs = addCommands(set, ranges, family);
  // Unless a run has created the set itself, ipset asks the kernel for its type at every line.
  const create = Buffer.from(`create ${set} ${type}\n`);
  const work = async (): Promise<void> => {
    for (let next = inputs.next(); !next.done; next = inputs.next()) {
      await run(['ipset', '-exist', 'restore'], { input: Buffer.concat([create, next.value]) });
    }
  };
  // Every run must have ended before a failure is undone.
  const results = await Promise.allSettled(Array.from({ length: RUNS_AT_ONCE }, work));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
