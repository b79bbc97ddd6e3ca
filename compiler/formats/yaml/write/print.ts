import { Document, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { printable } from '../../../diagnostic.js';
import { FORM_VERSION } from '../form.js';
import { isList, pairsOf, type Data, type DataMap } from '../tree.js';

const WIDTH = 120;
/** These keep a line for each item, however short. */
const HEADINGS =
  /^(addresses|services|times|firewalls|clusters|interfaces|options|marking|rule-sets|nat-sets|rules|nat|routes|(before|after)-\w+|leaving)$/;

interface Laid {
  readonly node: Scalar | YAMLSeq | YAMLMap;
  /** On one line. */
  readonly width: number;
}

/** A policy as people would write it: whatever fits on a line has one. `remarks` go on top, as comments. */
export function printPolicy(sections: DataMap, remarks: readonly string[]): string {
  const document = new Document(null, { schema: 'failsafe' });
  const root = new YAMLMap();
  for (const [key, value] of pairsOf({ glacis: FORM_VERSION, ...sections })) {
    const heading = Object.assign(new Scalar(key), { spaceBefore: key !== 'glacis' });
    root.items.push(new Pair(heading, layOut(value, key, 2).node));
  }
  document.contents = root;
  const comments = remarks.map((remark) => `${`# ${printable(remark)}`.trimEnd()}\n`).join('');
  return comments + document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}

function layOut(data: Data, key: string, indent: number): Laid {
  if (typeof data !== 'object') {
    const text = String(data);
    const node = new Scalar(text);
    // Such text does not survive in a block or without quotes.
    if (/^(?:<<)?$|^\s|[^\S\n]$|\n\n$|[^\S\n]\n|[^\P{Cc}\n]|[\u2028\u2029\ufeff]/u.test(text))
      node.type = Scalar.QUOTE_DOUBLE;
    return { node, width: text.includes('\n') ? Infinity : text.length };
  }
  const node = isList(data) ? new YAMLSeq() : new YAMLMap();
  let width = 2;
  if (isList(data)) {
    for (const item of data) {
      const inner = layOut(item, '', indent + 2);
      (node as YAMLSeq).items.push(inner.node);
      width += typeof item === 'object' ? Infinity : inner.width + 2;
    }
  } else {
    for (const [name, value] of pairsOf(data)) {
      const inner = layOut(value, name, indent + 2);
      (node as YAMLMap).items.push(new Pair(layOut(name, '', indent).node, inner.node));
      width += name.length + inner.width + 4;
    }
  }
  if (HEADINGS.test(key) && node.items.length > 0) width = Infinity;
  node.flow = indent + key.length + width <= WIDTH;
  return { node, width };
}
