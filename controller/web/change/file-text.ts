import { utf16Order } from '../../../compiler/address-list/utf16.js';

export interface FileText {
  /** With `\n` between its lines. */
  readonly text: string;
  readonly crlf: boolean;
  /** As it was saved, until it is edited. */
  readonly bytes?: Uint8Array;
  /** It names no encoding and is not Unicode, so it is taken for Latin-1. */
  readonly isGuessed?: boolean;
}

/** A file however it was saved, in the encodings that the compiler's readers take. */
export function readText(bytes: Uint8Array): FileText {
  const order = utf16Order(bytes);
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 200));
  const declared = /^\s*<\?xml\s[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(head)?.[1];
  const strictly = (encoding = 'utf-8'): string | undefined => {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      return undefined;
    }
  };
  const known = order
    ? new TextDecoder(order === 'big' ? 'utf-16be' : 'utf-16le').decode(bytes)
    : (strictly('utf-8') ?? strictly(declared));
  const text = (known ?? new TextDecoder('latin1').decode(bytes)).replace(/^(\ufeff|\xef\xbb\xbf)+/, '');
  return { text: text.replace(/\r\n?/g, '\n'), crlf: text.includes('\r\n'), bytes, isGuessed: known === undefined };
}

/** An edited file becomes UTF-8, and keeps its line ends. */
export function bytesOf({ text, crlf, bytes }: FileText): Uint8Array {
  return bytes ?? new TextEncoder().encode(crlf ? text.replaceAll('\n', '\r\n') : text);
}

export function base64Of(file: FileText): string {
  const [bytes, parts] = [bytesOf(file), [] as string[]];
  for (let at = 0; at < bytes.length; at += 8192) parts.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return btoa(parts.join(''));
}
