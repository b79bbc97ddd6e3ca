import { printable } from '../../diagnostic.js';
import { unsupported } from '../../processors/processor.js';
import { describeOrigin, type Origin } from '../../resolve/resolved.js';

/**
 * Users' text as it can stand between double quotes, in at most `bytes` of UTF-8. nft has no escapes and expands `$` in
 * a log prefix, so such characters are replaced. No chain name of ours can be spelt with what is left.
 */
export function quotable(text: string, bytes: number): string {
  if (text.length <= bytes && /^[\w .:-]*$/.test(text) && !text.includes('GLACIS-')) return text;
  const safe = printable(text)
    .replaceAll('"', "'")
    .replace(/[\\$`]/g, '_')
    .replaceAll('GLACIS-', 'GLACIS_');
  const encoded = new TextEncoder().encode(safe);
  return encoded.length <= bytes ? safe : new TextDecoder().decode(encoded.subarray(0, bytes)).replace(/\uFFFD$/, '');
}

/** Says which rule of the policy an emitted rule comes from. */
export function provenance(origin: Origin): string {
  return origin.position < 0 ? origin.id : `${quotable(describeOrigin(origin), 60)}, id ${quotable(origin.id, 60)}`;
}

export function deviceName(name: string, origin: Origin): string {
  if (/^(\w[\w.@-]{0,14}|(\w[\w.@-]{0,13})?\*)$/.test(name) && !name.includes('GLACIS-')) return name;
  const alias = /^[\w.-]+:\w+$/.test(name) ? '; an alias is only an address of its parent interface' : '';
  throw unsupported(origin, `"${name}" cannot be the name of an interface on Linux${alias}`);
}

export function trafficClass(text: string, origin: Origin): string {
  if (/^[\da-f]{1,4}:[\da-f]{1,4}$/i.test(text)) return text.toLowerCase();
  throw unsupported(origin, `"${text}" is not a Linux traffic class such as 1:10`);
}

export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16)}`;
}

export function clockTime(seconds: bigint): string {
  return new Date(Number(seconds) * 1000).toISOString().slice(11, 19);
}
