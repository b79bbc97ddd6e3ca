import { compileFirewall, type Artifact } from '../../compiler/index.js';
import { artifactCodec } from '../../proto/messages.js';
import type { GeneratedQuery, GeneratedView } from '../api.js';
import { ruleSetsShown } from './grid-rules.js';
import { Refusal, type Chosen, type Library } from './library.js';
import { Recent } from './recent.js';
import { linesOf } from './rule-lines.js';

const MAX_LINES = 500;

type Printed = Pick<Artifact, 'target' | 'files'>;
/** `stored`: the very artifact that the firewall was given, if it is of this revision. */
type Task = Chosen & GeneratedQuery & { readonly stored?: Uint8Array };

const compiled = new Recent<Printed>(2);

/** The lines of a firewall's ruleset that come from one rule. */
export async function generated(task: Task, library: Library): Promise<GeneratedView> {
  const artifact = task.stored ? artifactCodec.decode(task.stored) : await compile(task, library);
  const { seen, unit } = await library.find(task);
  const { rule: id } = task;
  // A rule that is not written is one that an option adds.
  const comment = id.replace(/^glacis:/, '').replaceAll('-', ' ');
  let origin = { id, ruleSet: '', position: -1, action: '', comment, at: unit.firewall.at };
  for (const { name, rules } of ruleSetsShown(seen, unit)) {
    const rule = rules.find((each) => each.id === id);
    if (rule) origin = { ...origin, ruleSet: name, position: rule.position };
  }
  if (origin.position < 0 && !id.startsWith('glacis:'))
    throw new Refusal(404, 'not-found', `${task.firewall} has no rule ${JSON.stringify(id)}`);
  const lines = artifact.files.flatMap(({ name, content }) => linesOf(origin, name, content));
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
