import { all, rewrite, valueIn } from '../../conditions/build.js';
import { NEVER, type Condition, type Test } from '../../conditions/condition.js';
import type { Family } from '../../model/ip.js';
import { complement, intersect, members, normalize, overlaps, span } from '../../model/ranges.js';
import { icmpProtocol } from '../../model/services.js';
import { ruleSetName } from '../../processors/interfaces/program.js';
import { TCP_AND_UDP } from '../../processors/interfaces/values.js';
import { warnAbout, warnOfFirewall } from '../../processors/interfaces/warnings.js';
import { unsupported, type Processor } from '../../processors/processor.js';
import type { Rule } from '../../resolve/resolved.js';
import type { Job } from '../target.js';

const HAS_SOCKET = valueIn('protocol', TCP_AND_UDP);

const ECN = 3;
const LACKING: Readonly<Record<string, string>> = {
  sourceMac: 'a MAC address',
  hopLimit: 'the hop limit',
  time: 'the time',
  weekday: 'the time',
  daytime: 'the time',
};

/** Refuses what pf has no words for, and warns of what it can only do in its own way. */
export function restate(job: Job, uncounted = new Set<string>()): Processor {
  const check = (test: Test, { origin, action }: Rule, family: Family): Condition => {
    if (test.kind === 'value' && test.field === 'protocol') {
      // pfctl refuses to name the other family's ICMP, so that goes the way of the protocols that are not named.
      const foreign = span(icmpProtocol(family === 4 ? 6 : 4));
      const isMost = members(test.values).length > 128;
      if (overlaps(test.values, foreign) === isMost) return test;
      warnAbout(job, origin, `pf cannot match the other family's ICMP in IPv${family}`);
      return valueIn(
        'protocol',
        isMost ? normalize([...test.values, ...foreign]) : intersect(test.values, complement(foreign, 255n)),
      );
    }
    if (test.kind === 'value' && LACKING[test.field] && origin.position >= 0)
      throw unsupported(origin, `pf cannot match ${LACKING[test.field]}`);
    if (test.kind === 'bits' && test.field === 'tos' && test.mask & ECN) {
      const problem = 'pf ignores the lowest two bits of the TOS byte, which belong to ECN';
      if (test.value & ECN) throw unsupported(origin, problem);
      warnAbout(job, origin, `${problem}, so the rule is about packets with those too`);
    }
    if (test.kind === 'user') {
      warnAbout(job, origin, 'on pf, a user is matched only in TCP and UDP that the firewall sends');
      return all([HAS_SOCKET, test]);
    }
    if (test.kind !== 'ipOption') return test;
    if (action.kind !== 'drop' && action.kind !== 'reject') throw unsupported(origin, 'pf cannot match an IP option');
    warnAbout(job, origin, 'pf drops packets with IP options by itself, so this rule neither counts nor logs them');
    return NEVER;
  };
  const { platform, semantics, ruleSets } = job.firewall.firewall;
  const written = ruleSets.flatMap((ruleSet) => (ruleSet.kind === 'policy' ? ruleSet.rules : []));
  const isFromEditor = platform === 'pf' && semantics === 'fwbuilder';
  const stateless = new Set(isFromEditor ? written.flatMap((rule) => (rule.stateless ? rule.id : [])) : []);
  return {
    name: 'restate for pf',
    run({ family, lists }) {
      const each = (rule: Rule): Rule => {
        const { origin, action, limits, effects } = rule;
        if (limits.length > 0)
          throw unsupported(
            origin,
            'pf has no such limit; its own are the options pf_max_src_conn and pf_max_src_conn_rate_num',
          );
        if (action.kind === 'queue') throw unsupported(origin, 'pf cannot hand a packet to a queue of Linux');
        if (effects.some((effect) => effect.kind === 'log' && effect.rate))
          warnOfFirewall(job, 'pf does not limit the rate of logging');
        if (action.kind === 'accept' && stateless.has(origin.id))
          warnAbout(job, origin, 'it is stateless, but the connections that it lets open are tracked like all others');
        const match = rewrite(rule.match, (test) => check(test, rule, family));
        // Programs such as ftp-proxy keep their own rules in anchors, which an empty rule set "NAME/*" stands for.
        const name = action.kind === 'branch' && lists.get(action.list)?.length === 0 ? ruleSetName(action.list) : '';
        if (!/^[a-z\d][\w./-]{0,60}\/\*$/i.test(name)) return { ...rule, match };
        uncounted.add(origin.id);
        return { ...rule, match, effects: [], action: { kind: 'custom', platform: 'pf', code: `anchor "${name}"` } };
      };
      return { family, lists: new Map([...lists].map(([name, rules]) => [name, rules.map(each)])) };
    },
  };
}
