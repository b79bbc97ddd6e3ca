import { Buffer, isUtf8 } from 'node:buffer';
import { utf16Order } from './utf16.js';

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
