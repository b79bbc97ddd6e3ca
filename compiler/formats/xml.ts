import { SaxesParser } from 'saxes';
import { decodeText } from '../address-list/index.js';
import { PolicyError, type SourcePosition } from '../diagnostic.js';

const MAX_XML_DEPTH = 100;
/** A real file of the largest size has about half as many. */
const MAX_XML_ELEMENTS = 3_000_000;

export interface XmlElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  readonly at: SourcePosition;
  /** How many elements start before this one. */
  readonly ordinal: number;
  text: string;
}

/**
 * The top-level elements of an XML document or fragment. No DTD is fetched and no declared entity is expanded: the
 * parser can do neither.
 */
export function parseXml(bytes: Uint8Array, file: string): XmlElement[] {
  // The declaration has served once the text is decoded. Blanking it lets a file start with empty lines.
  const text = decodeXml(bytes).replace(/^\s*<\?xml\s[^>]*\?>/, (declaration) => declaration.replace(/[^\r\n]/g, ''));
  const parser = new SaxesParser({ xmlns: false, fragment: !text.includes('<!DOCTYPE') });
  const here = (): SourcePosition => ({ file, line: parser.line });
  const roots: XmlElement[] = [];
  const open: XmlElement[] = [];
  let line = 1;
  let count = 0;

  const addText = (content: string): void => {
    const current = open.at(-1);
    if (current && current.children.length === 0) current.text += content;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) throw new PolicyError(here(), 'entity declarations are not allowed');
  });
  // The parser has read one character past the name, which may have been a line break.
  parser.on('opentagstart', () => (line = parser.column === 0 ? parser.line - 1 : parser.line));
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length >= MAX_XML_DEPTH) throw new PolicyError(here(), `elements nest over ${MAX_XML_DEPTH} deep`);
    if (count >= MAX_XML_ELEMENTS) throw new PolicyError(here(), `the file has over ${MAX_XML_ELEMENTS} elements`);
    const element = {
      tag: name.slice(name.indexOf(':') + 1),
      attributes,
      children: [],
      at: { file, line },
      ordinal: count++,
      text: '',
    };
    (open.at(-1)?.children ?? roots).push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('error', ({ message }) => {
    throw new PolicyError(here(), `not well-formed XML: ${message.replace(/^\d+:\d+: /, '').replace(/\.$/, '')}`);
  });
  parser.write(text).close();
  return roots;
}

/** The bytes decide between UTF-8 and UTF-16, because editors convert files without updating the declaration. */
function decodeXml(bytes: Uint8Array): string {
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 200));
  const declared = /^\s*<\?xml\s[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(head)?.[1];
  for (const encoding of declared ? ['utf-8', declared] : []) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      // Not in this encoding, or one that Node does not know.
    }
  }
  return decodeText(bytes);
}
