export const TABLE = 'inet glacis';

export interface Declaration {
  readonly kind: string;
  readonly name: string;
  /** A chain's rules, or a set's properties. */
  readonly statements: readonly string[];
}

/** Throws unless the text does nothing but declare things in our table. A policy's custom code ends up in it. */
export function parseRuleset(text: string): Declaration[] {
  const outside = new Error(`the ruleset reaches outside table ${TABLE}`);
  const declarations: { kind: string; name: string; statements: string[] }[] = [];
  let [depth, from, statement] = [0, 0, ''];
  for (const { 0: token, index } of `${text}\n`.matchAll(/"[^"]*"|#.*|\\\n|[{};\n"]|(?<![\w.-])include\s*(?=["$])/g)) {
    statement += text.slice(from, index);
    from = index + token.length;
    if (token === '"' || token.startsWith('include')) throw outside;
    if (token.startsWith('#')) continue;
    const isStructure = token.length === 1 && (depth < 2 || (depth === 2 && token !== '{'));
    depth += token === '{' ? 1 : token === '}' ? -1 : 0;
    if (!isStructure) {
      statement += token;
      continue;
    }
    const words = statement.trim();
    statement = '';
    if (token === '{') {
      const [, kind, name] = /^([a-z ]+) ([\w-]+)$/.exec(words) ?? [];
      if (depth === 2 && kind && name) declarations.push({ kind, name, statements: [] });
      else if (depth !== 1 || words !== `table ${TABLE}`) throw outside;
    } else if (depth === (token === '}' ? 1 : 2)) {
      if (words) declarations.at(-1)!.statements.push(words);
    } else if (words || depth < 0) throw outside;
  }
  if (depth !== 0) throw outside;
  return declarations;
}
