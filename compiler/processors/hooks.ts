import { assume } from '../conditions/assume.js';
import { isValue, pathIs, rewrite } from '../conditions/build.js';
import { NEVER, type Condition, type Test } from '../conditions/condition.js';
import { PATHS, type Path } from '../conditions/fields.js';
import { normalize, span } from '../model/ranges.js';
import type { Rule, Stage } from '../resolve/resolved.js';
import { derived, withMatch, type Processor } from './processor.js';

export type Hook = 'prerouting' | 'input' | 'forward' | 'output' | 'postrouting';

const HOOK_PATHS: Readonly<Record<Hook, readonly Path[]>> = {
  prerouting: ['input', 'forward'],
  input: ['input'],
  forward: ['forward'],
  output: ['output'],
  postrouting: ['forward', 'output'],
};

/** Where Linux runs each stage. */
export const ENTRIES: readonly { readonly stage: Stage; readonly hook: Hook }[] = (
  [
    ['raw', ['prerouting', 'output']],
    ['mark-in', ['prerouting', 'output']],
    ['dnat', ['prerouting', 'output']],
    ['mark-through', ['input', 'forward']],
    ['policy', ['input', 'forward', 'output']],
    ['mark-out', ['postrouting']],
    ['snat', ['postrouting']],
    ['snat-input', ['input']],
  ] as const
).flatMap(([stage, hooks]) => hooks.map((hook) => ({ stage, hook })));

/** The copy of a list that serves one hook. That of a stage's first list is where the hook starts. */
export function atHook(list: string, hook: Hook): string {
  return `${list}@${hook}`;
}

export function hookOf(list: string): Hook | undefined {
  return (Object.keys(HOOK_PATHS) as Hook[]).find((hook) => list.endsWith(atHook('', hook)));
}

/** Gives each hook its own lists, with what is known there about the packet's path worked in. */
export const splitByHook: Processor = {
  name: 'split by hook',
  run({ family, lists }) {
    const result = new Map<string, readonly Rule[]>();
    const specialize = (list: string, hook: Hook): readonly Rule[] => {
      const known = result.get(atHook(list, hook));
      if (known) return known;
      const rules: Rule[] = [];
      for (const rule of lists.get(list) ?? []) {
        const match = matchAt(rule.match, hook);
        if (match === NEVER) continue;
        let { action } = rule;
        if (action.kind === 'branch' || action.kind === 'goto') {
          const isEmpty = specialize(action.list, hook).length === 0;
          action = isEmpty
            ? { kind: action.kind === 'goto' ? 'return' : 'continue' }
            : { ...action, list: atHook(action.list, hook) };
        }
        if (action.kind === 'continue' && rule.effects.length === 0) continue;
        const here = match === rule.match ? rule : withMatch(rule, match);
        rules.push(action === rule.action ? here : { ...here, action });
      }
      result.set(atHook(list, hook), rules);
      return rules;
    };
    for (const { stage, hook } of ENTRIES) {
      const [first] = specialize(stage, hook);
      if (!first) continue;
      const entry = derived(first, pathIs(...HOOK_PATHS[hook]), { kind: 'goto', list: atHook(stage, hook) });
      result.set(stage, [...(result.get(stage) ?? []), entry]);
    }
    return { family, lists: result };
  },
};

const KNOWN_PATHS = new Map(
  Object.entries(HOOK_PATHS).map(([hook, paths]) => [
    hook,
    normalize(paths.flatMap((path) => span(PATHS.indexOf(path)))),
  ]),
);

function matchAt(match: Condition, hook: Hook): Condition {
  const paths = KNOWN_PATHS.get(hook) ?? [];
  return rewrite(match, (test) =>
    isValue(test, 'path') ? assume(test, 'path', paths) : isKnowable(test, hook) ? test : NEVER,
  );
}

function isKnowable(test: Test, hook: Hook): boolean {
  const arrived = hook !== 'output';
  const leaving = hook !== 'input' && hook !== 'prerouting';
  if (test.kind === 'interface' || test.kind === 'bridgePort') return test.side === 'in' ? arrived : leaving;
  if (test.kind === 'user') return HOOK_PATHS[hook].includes('output');
  return !isValue(test, 'sourceMac') || arrived;
}
