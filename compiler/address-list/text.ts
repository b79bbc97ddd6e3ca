import { Buffer, isUtf8 } from 'node:buffer';

const SNIFFED_BYTES = 4096;

/** The text of a file however it was saved: UTF-8 or UTF-16, with or without a byte-order mark, or else Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const order = utf16Order(buffer);
  if (order) {
    const units = Buffer.from(buffer.subarray(0, buffer.length & ~1));
    return (order === 'big' ? units.swap16() : units).toString('utf16le').replace(/^\ufeff+/, '');
  }
  let start = 0;
  while (buffer[start] === 0xef && buffer[start + 1] === 0xbb && buffer[start + 2] === 0xbf) start += 3;
  const body = buffer.subarray(start);
  return body.toString(isUtf8(body) ? 'utf8' : 'latin1');
}

/** Without a mark, UTF-16 shows as a zero in every other byte, since our formats are mostly ASCII. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const units = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let unit = 0; unit < units; unit++) {
    const [first, second] = [bytes[2 * unit], bytes[2 * unit + 1]];
    if (first !== 0 && second === 0) little++;
    if (first === 0 && second !== 0) big++;
  }
  if (Math.max(little, big) * 4 <= units) return undefined;
  return little > big ? 'little' : 'big';
}
