import { compareAt, RangeBuffer, step, WORDS, type AddressList } from './ranges.js';

type Operation = (a: Uint32Array, b: Uint32Array, words: number) => Uint32Array;

function inBothFamilies(operation: Operation): (a: AddressList, b: AddressList) => AddressList {
  return (a, b) => ({ 4: operation(a[4], b[4], WORDS[4]), 6: operation(a[6], b[6], WORDS[6]) });
}

export const union = inBothFamilies((a, b, words) => {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const result = new RangeBuffer(words);
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (j === b.length || (i < a.length && compareAt(a, i, b, j, words) <= 0)) {
      result.extend(a, i);
      i += 2 * words;
    } else {
      result.extend(b, j);
      j += 2 * words;
    }
  }
  return result.toArray();
});

export const subtract = inBothFamilies((a, b, words) => {
  if (a.length === 0 || b.length === 0) return a;
  const result = new RangeBuffer(words);
  const [first, beforeHole] = [new Uint32Array(words), new Uint32Array(words)];
  let j = 0;
  for (let i = 0; i < a.length; i += 2 * words) {
    for (let word = 0; word < words; word++) first[word] = a[i + word]!;
    j = firstEndingFrom(b, j, first, words);
    let remains = true;
    while (remains && j < b.length && compareAt(b, j, a, i + words, words) <= 0) {
      if (compareAt(b, j, first, 0, words) > 0) {
        step(b, j, -1, beforeHole);
        result.push(first, 0, beforeHole, 0);
      }
      remains = compareAt(b, j + words, a, i + words, words) < 0;
      if (remains) {
        step(b, j + words, 1, first);
        j += 2 * words;
      }
    }
    if (remains) result.push(first, 0, a, i + words);
  }
  return result.toArray();
});

/** Takes time in step with `a`, so give the smaller list first. */
export function intersect(a: AddressList, b: AddressList): AddressList {
  return subtract(a, subtract(a, b));
}

/** The offset of the first range, from `from` on, that does not end before `address`. */
function firstEndingFrom(ranges: Uint32Array, from: number, address: Uint32Array, words: number): number {
  const size = 2 * words;
  const endsBefore = (index: number): boolean => compareAt(ranges, index * size + words, address, 0, words) < 0;
  let low = from / size;
  let high = ranges.length / size;
  if (low === high || !endsBefore(low)) return from;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (endsBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low * size;
}

/** The ranges that only `a` has, and those that only `b` has, comparing whole ranges. */
export function differingRanges(a: Uint32Array, b: Uint32Array, words: number): [Uint32Array, Uint32Array] {
  const [onlyA, onlyB] = [new RangeBuffer(words), new RangeBuffer(words)];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const order = i === a.length ? 1 : j === b.length ? -1 : compareAt(a, i, b, j, 2 * words);
    if (order < 0) onlyA.push(a, i, a, i + words);
    if (order > 0) onlyB.push(b, j, b, j + words);
    if (order <= 0) i += 2 * words;
    if (order >= 0) j += 2 * words;
  }
  return [onlyA.toArray(), onlyB.toArray()];
}
