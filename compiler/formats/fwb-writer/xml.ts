export type Value = string | number | boolean | undefined;

export interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, Value>>;
  readonly children: readonly Element[] | string;
}

export function element(tag: string, attributes: Element['attributes'], children: Element['children'] = []): Element {
  return { tag, attributes, children };
}

/** A list such as `<FirewallOptions>`. Options with no value are left out. */
export function optionList(tag: string, options: Readonly<Record<string, Value>>): Element {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== '');
  return element(
    tag,
    {},
    given.map(([name, value]) => element('Option', { name }, spell(value))),
  );
}

function spell(value: Value): string {
  return typeof value === 'boolean' ? (value ? 'True' : 'False') : String(value);
}

/** XML cannot hold most control characters, even escaped. */
function escape(text: string): string {
  return text
    .replace(/[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function printXml({ tag, attributes, children }: Element, indent = ''): string {
  const pairs = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? '' : ` ${name}="${escape(spell(value))}"`,
  );
  const start = `${indent}<${tag}${pairs.join('')}`;
  if (children.length === 0) return `${start}/>\n`;
  if (typeof children === 'string') return `${start}>${escape(children)}</${tag}>\n`;
  return `${start}>\n${children.map((child) => printXml(child, `${indent}  `)).join('')}${indent}</${tag}>\n`;
}
