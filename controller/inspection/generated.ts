import { compileFirewall, type Artifact, type Counter } from '../../compiler/index.js';
import { provenance } from '../../compiler/targets/linux/text.js';
import { artifactCodec } from '../../proto/messages.js';
import type { GeneratedLine, GeneratedQuery, GeneratedView } from '../api.js';
import { Refusal, type Chosen, type Library } from './library.js';
import { Recent } from './recent.js';

const MAX_LINES = 500;
const MAX_LINE_LENGTH = 20_000;

type Printed = Pick<Artifact, 'target' | 'files' | 'counters'>;
/** `stored`: the very artifact that the firewall was given, if it is of this revision. */
type Task = Chosen & GeneratedQuery & { readonly stored?: Uint8Array };

const compiled = new Recent<Printed>(2);

/** The lines of a firewall's ruleset that come from one rule. */
export async function generated(task: Task, library: Library): Promise<GeneratedView> {
  const artifact = task.stored ? artifactCodec.decode(task.stored) : await compile(task, library);
  const lines = artifact.counters
    .filter(({ ruleId }) => ruleId === task.rule)
    .flatMap((counter) => artifact.files.flatMap(({ name, content }) => linesOf(counter, name, content)));
  return { target: artifact.target, lines: lines.slice(0, MAX_LINES), more: Math.max(0, lines.length - MAX_LINES) };
}

async function compile(task: Task, library: Library): Promise<Printed> {
  const key = JSON.stringify([task.revision, task.firewall, task.optimized]);
  const known = compiled.get(key);
  if (known) return known;
  const { policy, options } = await library.find(task);
  const { artifact, diagnostics } = compileFirewall(policy, task.firewall, { ...options, optimize: task.optimized });
  if (artifact) return compiled.set(key, artifact);
  const cause = diagnostics.find(({ severity }) => severity === 'error')?.message;
  throw new Refusal(422, 'bad-policy', `it does not compile: ${cause}`);
}

/** Each generated rule names its counter or its origin. */
function linesOf(
  { name, ruleId: id, ruleSet, position, action }: Counter,
  file: string,
  text: string,
): GeneratedLine[] {
  const origin = `"${provenance({ id, ruleSet, position, action, comment: '', at: { file, line: 1 } })}"`;
  const lines: GeneratedLine[] = [];
  let within = '';
  for (const [index, line] of text.split('\n').entries()) {
    within = /^\tchain (\S+) \{$|^\*(\w+)$/.exec(line)?.slice(1).join('') ?? within;
    if (within !== '' && (line.includes(name) || line.includes(origin)))
      lines.push({ file, line: index + 1, within, text: line.trim().slice(0, MAX_LINE_LENGTH) });
  }
  return lines;
}
