import { elementsOf, type SlotSet } from '../elements.js';
import { transaction, transactionLimits } from './nft.js';
import { changeElements } from './table-layout.js';

/** Few enough that the garbage collector never has to move them. */
const ELEMENTS_PER_COMMAND = 1000;

function* batchesOf<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Fills a table's sets in many transactions. Each is written out while nft is busy with the one before. */
export async function addAll(stem: string, { ranges, family }: SlotSet): Promise<void> {
  function* commands(): Generator<string> {
    for (const batch of batchesOf(elementsOf(ranges, family), ELEMENTS_PER_COMMAND))
      yield changeElements('add', stem, batch).join('\n');
  }
  let running = Promise.resolve();
  for (const batch of batchesOf(commands(), transactionLimits().elements / ELEMENTS_PER_COMMAND)) {
    await running;
    running = transaction(batch);
  }
  await running;
}
