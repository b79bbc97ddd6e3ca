import { Composer, isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, Parser, type CST, type YAMLError } from 'yaml';
import { decodeText } from '../../address-list/index.js';
import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import type { Entry, Node } from './tree.js';

const MAX_YAML_DEPTH = 50;
/** How many values a file's aliases may stand for, in all. */
const MAX_ALIASED_VALUES = 1_000_000;
/** Words, marks, gaps and line breaks. The library holds up to 300 bytes for each, however short. */
const MAX_YAML_TOKENS = 6_000_000;

const HINTS: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and quote text that has ": " in it or ends in ":"',
  TAB_AS_INDENT: 'indent with spaces',
  BAD_ALIAS: 'quote text that starts with "*" or "&"',
};

/** Reads one YAML document. */
export function parseYaml(bytes: Uint8Array, file: string): Node {
  const text = decodeText(bytes).replace(/\r\n?/g, '\n');
  const lines = new LineCounter();
  const place = (offset: number): SourcePosition => ({ file, line: lines.linePos(offset).line });
  // The library's own search for duplicate keys is quadratic.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, merge: false });
  keepFirstErrorOnly(composer);
  const documents = [...composer.compose(tokensOf(text, lines, place), true, text.length)];
  const [document, another] = documents.filter(
    ({ contents, errors }) => errors.length > 0 || (contents && !(isScalar(contents) && contents.source === '')),
  );
  const [error] = document?.errors ?? [];
  if (error) {
    const hint = HINTS[error.code];
    throw new PolicyError(place(error.pos[0]), `not valid YAML: ${error.message}${hint ? `; ${hint}` : ''}`);
  }
  if (another) throw new PolicyError(place(another.range[0]), 'a second YAML document starts here; use "include"');
  return new Converter(place).convert(document?.contents, { file, line: 1 });
}

/** Only the first is reported, and the library would keep each of millions with its stack trace. */
function keepFirstErrorOnly(composer: Composer): void {
  type OnError = (source: unknown, code: string, message: string, isWarning?: boolean) => void;
  const inner = composer as unknown as { onError: OnError };
  const record = inner.onError;
  let hasError = false;
  inner.onError = (source, code, message, isWarning) => {
    if (hasError || isWarning) return;
    hasError = true;
    record(source, code, message);
  };
}

/** Refuses deep nesting while parsing, before any recursion meets it. */
function* tokensOf(text: string, lines: LineCounter, place: (offset: number) => SourcePosition): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
    }
    if (++count > MAX_YAML_TOKENS)
      throw new PolicyError(
        place(parser.offset),
        `the file has over ${MAX_YAML_TOKENS} tokens; split it with "include"`,
      );
    if (parser.stack.length > MAX_YAML_DEPTH)
      throw new PolicyError(place(parser.offset), `values nest over ${MAX_YAML_DEPTH} deep`);
  }
  yield* parser.end();
}

class Converter {
  private readonly anchors = new Map<string, { node: Node; size: number; height: number }>();
  private size = 0;
  private aliased = 0;
  private deepest = 0;

  constructor(private readonly place: (offset: number) => SourcePosition) {}

  convert(source: unknown, outer: SourcePosition, depth = 0): Node {
    if (!isAlias(source) && !isScalar(source) && !isMap(source) && !isSeq(source)) return { kind: 'empty', at: outer };
    const at = source.range ? this.place(source.range[0]) : outer;
    if (isAlias(source)) return this.expand(source.source, at, depth);
    if (source.tag !== undefined && source.tag !== 'tag:yaml.org,2002:str')
      throw new PolicyError(at, `"${source.tag}" is a YAML tag; to negate, write "not NAME" or { not: [NAME, NAME] }`);
    const [sizeBefore, deepestBefore] = [this.size++, this.deepest];
    this.deepest = depth;
    let node: Node;
    if (isScalar(source)) {
      const text = String(source.source ?? '');
      this.size += text.length >> 6;
      node = text === '' && source.type === 'PLAIN' ? { kind: 'empty', at: outer } : { kind: 'text', text, at };
    } else if (isSeq(source)) {
      node = { kind: 'list', items: source.items.map((item) => this.convert(item, at, depth + 1)), at };
    } else {
      node = { kind: 'map', entries: this.entries(source.items, at, depth + 1), at };
    }
    if (source.anchor)
      this.anchors.set(source.anchor, { node, size: this.size - sizeBefore, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return node;
  }

  private expand(name: string, at: SourcePosition, depth: number): Node {
    const anchor = this.anchors.get(name);
    if (!anchor)
      throw new PolicyError(at, `the alias *${name} has no anchor before it; quote text that starts with "*"`);
    this.size += anchor.size;
    this.deepest = Math.max(this.deepest, depth + anchor.height);
    if ((this.aliased += anchor.size) > MAX_ALIASED_VALUES)
      throw new PolicyError(at, `aliases stand for over ${MAX_ALIASED_VALUES} values; use names or templates`);
    if (this.deepest > MAX_YAML_DEPTH) throw new PolicyError(at, `values nest over ${MAX_YAML_DEPTH} deep`);
    return anchor.node;
  }

  private entries(pairs: { key: unknown; value: unknown }[], outer: SourcePosition, depth: number): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    for (const pair of pairs) {
      const key = this.convert(pair.key, outer, depth);
      if (key.kind !== 'text') throw new PolicyError(key.at, 'a key must be text');
      if (key.text === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN')
        throw new PolicyError(key.at, 'merge keys are no part of YAML 1.2; use a template');
      const earlier = entries.get(key.text);
      if (earlier) throw new PolicyError(key.at, `the key "${key.text}" is already given on line ${earlier.at.line}`);
      entries.set(key.text, { at: key.at, value: this.convert(pair.value, key.at, depth) });
    }
    return entries;
  }
}
