/** The lines and words of what iptables-save and `ipset save` print. */
import { PolicyError, type SourcePosition } from '../../diagnostic.js';

export interface Syntax {
  /** A comment as the program prints it: up to 255 characters between quotes, with its line breaks as they are. */
  readonly comment: RegExp;
  /** Between quotes, a backslash escapes the next character. */
  readonly escapes: boolean;
}

export const IPTABLES: Syntax = { comment: /(?<= --comment )"(?:[^"\\]|\\[^]){0,255}"(?!\S)/, escapes: true };
export const IPSET: Syntax = { comment: /(?<= comment )"[^"]{0,255}"(?!\S)/, escapes: false };

const BREAK = /\r\n?|\n/;

/** Only a comment goes on over a line break. If any quotation could, a stray quote would swallow the rules after it. */
export function* linesOf(text: string, file: string, { comment }: Syntax): Generator<[string, SourcePosition]> {
  const pattern = new RegExp(
    `([ \\t]*#[^\\r\\n]*|(?:[^"\\r\\n]*${comment.source}){0,100}[^\\r\\n]*)(?:${BREAK.source})?`,
    'gy',
  );
  let line = 1;
  for (const [whole, written = ''] of text.matchAll(pattern)) {
    if (whole === '') return;
    yield [written, { file, line }];
    line += written.split(BREAK).length;
  }
}

/** Splits a line as the program that loads it does: only double quotes group. */
export function splitWords(line: string, at: SourcePosition, { escapes }: Syntax): string[] {
  const words: string[] = [];
  let [word, quoted, begun] = ['', false, false];
  for (let index = 0; index < line.length; index++) {
    const character = line.charAt(index);
    if (character === '"') [quoted, begun] = [!quoted, true];
    else if (quoted && escapes && character === '\\') word += line.charAt(++index);
    else if (quoted || !/\s/.test(character)) [word, begun] = [word + character, true];
    else if (begun) {
      words.push(word);
      [word, begun] = ['', false];
    }
  }
  if (quoted) throw new PolicyError(at, 'a quotation is not closed');
  return begun ? [...words, word] : words;
}
