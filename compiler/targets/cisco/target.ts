import { assume } from '../../conditions/assume.js';
import { rewrite } from '../../conditions/build.js';
import { NEVER } from '../../conditions/condition.js';
import { STATES, type State } from '../../conditions/fields.js';
import { span } from '../../model/ranges.js';
import { placeAtInterfaces } from '../../processors/interfaces/place.js';
import type { Platform } from '../../processors/interfaces/platform.js';
import { verifyPlaced } from '../../processors/interfaces/proof.js';
import { inState } from '../../processors/interfaces/questions.js';
import { eachList, unsupported, type Processor } from '../../processors/processor.js';
import type { FamilyRules, ResolvedFirewall, Rule } from '../../resolve/resolved.js';
import type { Target } from '../target.js';
import { ownCommands } from './host.js';
import { Report } from './report.js';

/** What a device is, and what to tell it. */
export interface Kind extends Pick<Target, 'name' | 'fwbuilderAsksEachSide'> {
  readonly file: string;
  platform(report: Report): Platform;
  commands(report: Report, families: readonly FamilyRules[]): string[];
}

/** The artifact is one file of commands. No agent runs there, so it has no slots, counters or settings for a host. */
export function ciscoTarget(kind: Kind): Target {
  return {
    name: kind.name,
    fwbuilderAsksEachSide: kind.fwbuilderAsksEachSide,
    processors(job) {
      const platform = kind.platform(new Report(job));
      return [withoutState(job.firewall, platform), placeAtInterfaces(job, platform)];
    },
    print: (_, families, job) => ({
      files: [{ name: kind.file, preamble: '', content: `${kind.commands(new Report(job), families).join('\n')}\n` }],
      lookups: new Map(),
      finish: (artifact) => ({
        ...artifact,
        slots: [],
        counters: [],
        host: { kernel: [], addresses: [], routes: [], markRoutes: [], scripts: ownCommands(new Report(job)) },
      }),
    }),
    verify(firewall, placed) {
      const platform = kind.platform(new Report({ firewall, warn: () => {} }));
      const rules = withoutState(firewall, platform).run(firewall.families[placed.family] as FamilyRules);
      verifyPlaced({ ...firewall, families: { [placed.family]: rules } }, placed, platform);
    },
  };
}

/** No entry can ask for a packet's state. To a list every packet is new: an appliance shows it no others. */
function withoutState({ firewall: { semantics } }: ResolvedFirewall, { keepsState }: Platform): Processor {
  const restate = (rule: Rule): Rule[] => {
    const { origin, action, match } = rule;
    if (origin.id === 'glacis:established') return keepsState ? [rule] : [];
    if (origin.id === 'glacis:invalid' || origin.id === 'glacis:new-without-syn') return [];
    const first = inState(match, 'new');
    const stops = action.kind === 'drop' || action.kind === 'reject';
    if (origin.position >= 0 && action.kind !== 'continue') {
      const onlyLater = (state: State): boolean => first === NEVER && inState(match, state) !== NEVER;
      const onlyFirst = semantics === 'glacis' && first !== NEVER && inState(match, 'established') === NEVER;
      if (!keepsState && (onlyFirst || STATES.some(onlyLater)))
        throw unsupported(origin, 'a router keeps no state; to accept answers, mirror the rule that they answer');
      if (action.kind === 'accept' && (onlyLater('invalid') || onlyLater('untracked')))
        throw unsupported(origin, 'the device drops invalid packets by itself, and tracks all others');
      if (stops && first !== NEVER && assume(first, 'path', span(0, 1)) === NEVER)
        throw unsupported(origin, 'no access list sees what the device itself sends, so this cannot be stopped');
      if (keepsState && first === NEVER) return [rule];
    }
    const plain = rewrite(first, (test) => (test.kind === 'reply' ? NEVER : test));
    return plain === NEVER ? [] : [{ ...rule, match: plain }];
  };
  return eachList('leave state to the device', (rules) => rules.flatMap(restate));
}
