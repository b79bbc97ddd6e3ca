import { findUnused } from '../../compiler/analysis/check/unused.js';
import { applyWaivers } from '../../compiler/analysis/check/waivers.js';
import { Diagnostics } from '../../compiler/diagnostic.js';
import {
  checkPolicy,
  compileFirewall,
  diffFirewalls,
  hasErrors,
  listExternals,
  readPolicy,
  resolveFirewall,
  TARGET_NAMES,
  type Finding,
  type Subject,
} from '../../compiler/index.js';
import type { CheckView, DiffView, FindingsView } from '../api.js';
import { ApiError } from '../http/errors.js';
import { choose } from '../plans/choice.js';
import type { Source } from '../plans/job.js';
import type { Chosen, Library } from './library.js';

const MAX_FINDINGS = 10_000;
const MAX_FINDINGS_OF_A_DRAFT = 1000;
const CHANGES_OF_A_KIND = 200;

/** Warnings come first, so it is notes that are left out. */
function firstOf(all: readonly Finding[], most: number): Pick<FindingsView, 'findings' | 'more'> {
  return { findings: all.slice(0, most), more: Math.max(0, all.length - most) };
}

export async function findings(chosen: Chosen, library: Library): Promise<FindingsView> {
  const { policy, options } = await library.find(chosen);
  const { findings, diagnostics } = checkPolicy(policy, { ...options, firewalls: [chosen.firewall] });
  const unused = applyWaivers(policy, new Map(), findUnused(policy), new Diagnostics()).findings;
  return { ...firstOf([...findings, ...unused], MAX_FINDINGS), diagnostics };
}

export async function diff(task: Chosen & { readonly base: number }, library: Library): Promise<DiffView> {
  const subject = async (revision: number): Promise<Subject> => {
    const { policy, options } = await library.find({ ...task, revision });
    const { firewall } = resolveFirewall(policy, task.firewall, options);
    if (!firewall) throw new ApiError(422, 'bad-policy', `${task.firewall} has errors in revision ${revision}`);
    return { firewall, policy };
  };
  return { diff: diffFirewalls(await subject(task.base), await subject(task.revision), { limit: CHANGES_OF_A_KIND }) };
}

/** All that can be said of a draft without the fleet. */
export function check({ source, quick }: { readonly source: Source; readonly quick: boolean }): CheckView {
  const { content, path, externals, target } = source;
  const missing = new Set<string>();
  const { policy, diagnostics: faults } = readPolicy(content, path, externals.files, (name) => missing.add(name));
  for (const name of policy ? listExternals(policy).files : [])
    if (!Object.hasOwn(externals.files, name)) missing.add(name);

  const diagnostics = new Diagnostics();
  const add = (found: typeof faults): void => found.forEach((it) => diagnostics.add(it.severity, it, it.message));
  const view = (all: readonly Finding[] = [], passed = 0, failed = 0): CheckView => ({
    ...firstOf(all, MAX_FINDINGS_OF_A_DRAFT),
    diagnostics: diagnostics.all.slice(0, MAX_FINDINGS_OF_A_DRAFT),
    tests: { passed, failed },
    targets: [...TARGET_NAMES],
    missing: [...missing],
  });
  add(faults);
  if (!policy || hasErrors(faults)) return view();
  const chosen = choose(policy, source);
  if (typeof chosen === 'string') diagnostics.add('error', { file: path, line: 1 }, chosen);
  if (typeof chosen === 'string' || quick) return view();

  const names = chosen.filter(({ inactive }) => !inactive).map(({ name }) => name);
  for (const name of names) add(compileFirewall(policy, name, { target, externals, optimize: false }).diagnostics);
  const firewalls = (source.firewalls ?? source.label) ? names : undefined;
  const result = checkPolicy(policy, { target, externals, firewalls });
  add(result.diagnostics);
  const passed = result.tests.filter((test) => test.passed).length;
  return view(result.findings, passed, result.tests.length - passed);
}
