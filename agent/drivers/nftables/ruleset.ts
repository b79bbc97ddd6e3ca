// Divides the compiler's file into its declarations, and gives one generation of them names of their own.
import { parseRuleset, TABLE, type Declaration } from '../../../proto/applying/nftables.js';
import type { Artifact } from '../../plan.js';
import { slotSetsOf } from '../elements.js';

export const hookOf = (statements: readonly string[]): string | undefined =>
  /^type \w+ hook (\w+)/.exec(statements[0] ?? '')?.[1];

export const inGeneration = (name: string, generation: string): string => `${name}.${generation}`;
export const generationOf = (name: string): string | undefined => /\.([a-z]+)$/.exec(name)?.[1];

export interface Generation {
  /** Everything that packets cannot reach until the base chains lead to it. */
  readonly aside: readonly Declaration[];
  readonly bases: readonly Declaration[];
}

/** Counters and the slots' sets keep their names, and so their contents. */
export function generationFor(artifact: Artifact, generation: string): Generation {
  const text = artifact.files.find(({ name }) => name === 'glacis.nft')?.content;
  if (text === undefined) throw new Error('the ruleset has no file glacis.nft');
  const declarations = parseRuleset(text);
  const slotSets = new Set(slotSetsOf(artifact).map(({ key }) => key));
  const isOwnSet = ({ kind, name }: Declaration): boolean => (kind === 'set' || kind === 'map') && !slotSets.has(name);
  const sets = new Set(declarations.filter(isOwnSet).map(({ name }) => name));

  const [aside, bases]: [Declaration[], Declaration[]] = [[], []];
  for (const declaration of declarations) {
    const { kind, name } = declaration;
    const statements = declaration.statements.map((statement) => renameWithin(statement, generation, sets));
    const renamed = inGeneration(name, generation);
    if (kind !== 'chain' || !hookOf(statements)) {
      aside.push({ kind, name: kind === 'chain' || isOwnSet(declaration) ? renamed : name, statements });
      continue;
    }
    const heading = statements.filter((statement, index) => index === 0 || statement.startsWith('policy '));
    const rules = statements.filter((statement) => !heading.includes(statement));
    const usesSets = rules.some((rule) => /[{@]/.test(rule));
    if (usesSets) aside.push({ kind, name: renamed, statements: rules });
    bases.push({ kind, name, statements: [...heading, ...(usesSets ? [`goto ${renamed}`] : rules)] });
  }
  return { aside, bases };
}

export function renameWithin(statement: string, generation: string, sets: ReadonlySet<string> = new Set()): string {
  return statement.replace(/"[^"]*"|(?<![\w.-])(?:jump|goto|meter) +[\w-]+|@[\w-]+/g, (match) =>
    match.startsWith('"') || (match.startsWith('@') && !sets.has(match.slice(1)))
      ? match
      : inGeneration(match, generation),
  );
}

const textOf = ({ kind, name, statements }: Declaration): string =>
  `${kind} ${name} {\n${[...statements, '}\n'].join('\n')}`;
const inTable = (text: string): string => `table ${TABLE} {\n${text}}`;

export const declare = (declaration: Declaration): string => inTable(textOf(declaration));

/** The declarations as transactions of about `limit` characters each, in an order in which each can stand alone. */
export function inTransactions(declarations: readonly Declaration[], limit: number): string[] {
  const chains = declarations.filter(({ kind }) => kind === 'chain');
  const pieces = [
    ...chains.map((chain) => ({ ...chain, statements: [] })),
    ...declarations.filter(({ kind }) => kind !== 'chain'),
    ...chains.flatMap((chain) => divide(chain.statements, limit).map((statements) => ({ ...chain, statements }))),
  ];
  return divide(pieces.map(textOf), limit).map((part) => inTable(part.join('')));
}

function divide(texts: readonly string[], limit: number): string[][] {
  const parts: string[][] = [];
  let size = 0;
  for (const text of texts) {
    if (size + text.length > limit || parts.length === 0) {
      parts.push([]);
      size = 0;
    }
    parts.at(-1)!.push(text);
    size += text.length;
  }
  return parts;
}
