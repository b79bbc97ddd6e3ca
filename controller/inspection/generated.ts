import { LRUCache } from 'lru-cache';
import { compileFirewall, type Artifact } from '../../compiler/index.js';
import { artifactCodec } from '../../proto/messages.js';
import type { GeneratedQuery, GeneratedView } from '../api.js';
import { ApiError } from '../http/errors.js';
import { ruleSetsShown } from './grid-rules.js';
import type { Chosen, Library } from './library.js';
import { linesOf } from './rule-lines.js';
import { linesLost, withoutRule } from './without-rule.js';

const MAX_LINES = 500;
const MARK_EVERY_LINE = ['nftables', 'iptables'];

type Printed = Pick<Artifact, 'target' | 'files'>;
/** `stored`: the very artifact that the firewall was given, if it is of this revision. */
type Task = Chosen & GeneratedQuery & { readonly stored?: Uint8Array };

const compiled = new LRUCache<string, Printed>({ max: 2 });

/** The lines of a firewall's ruleset that come from one rule. */
export async function generated(task: Task, library: Library): Promise<GeneratedView> {
  const { policy, options, seen, unit } = await library.find(task);
  const { rule: id, firewall, optimized: optimize } = task;
  const ruleSet = ruleSetsShown(seen, unit).find(({ rules }) => rules.some((rule) => rule.id === id));
  if (!ruleSet && !id.startsWith('glacis:'))
    throw new ApiError(404, 'not-found', `${firewall} has no rule ${JSON.stringify(id)}`);
  const position = ruleSet?.rules.find((rule) => rule.id === id)?.position ?? -1;
  const comment = id.replace(/^glacis:/, '').replaceAll('-', ' ');
  const origin = { id, ruleSet: ruleSet?.name ?? '', position, action: '', comment, at: unit.firewall.at };

  const { target, files } = task.stored ? artifactCodec.decode(task.stored) : await compile(task, library);
  let lines = files.flatMap(({ name, content }) => linesOf(origin, name, content));
  // Other platforms have commands with no place to say where they came from.
  const inferred = lines.length === 0 && ruleSet !== undefined && !MARK_EVERY_LINE.includes(target);
  if (inferred) {
    const { artifact } = compileFirewall(withoutRule(policy, ruleSet, id), firewall, { ...options, optimize });
    lines = artifact ? linesLost((await compile(task, library)).files, artifact.files) : [];
  }
  return { target, inferred, lines: lines.slice(0, MAX_LINES), more: Math.max(0, lines.length - MAX_LINES) };
}

async function compile(task: Task, library: Library): Promise<Printed> {
  const key = JSON.stringify([task.revision, task.firewall, task.optimized]);
  const known = compiled.get(key);
  if (known) return known;
  const { policy, options } = await library.find(task);
  const { artifact, diagnostics } = compileFirewall(policy, task.firewall, { ...options, optimize: task.optimized });
  compiled.set(key, artifact);
  if (artifact) return artifact;
  const cause = diagnostics.find(({ severity }) => severity === 'error')?.message;
  throw new ApiError(422, 'bad-policy', `it does not compile: ${cause}`);
}
