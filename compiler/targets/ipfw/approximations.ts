/** Two things that ipfw cannot ask, and that common services have. */
import { addTo } from '../../collections.js';
import { bound } from '../../conditions/bounds.js';
import { protocolIs, rewrite } from '../../conditions/build.js';
import { forEachTest, type Condition, type Test } from '../../conditions/condition.js';
import type { Family } from '../../model/ip.js';
import { covers, members, normalize, span, type Range } from '../../model/ranges.js';
import { icmpProtocol } from '../../model/services.js';
import { assignedCodes } from '../../processors/interfaces/icmp-codes.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import type { FamilyRules, Origin } from '../../resolve/resolved.js';
import type { Job } from '../target.js';

const isCode = (test: Test): boolean => test.kind === 'value' && test.field.endsWith('Code');

/** Reports the rules that will match other packets than they say. Only where the file has always meant that is it no error. */
export function checkApproximations(job: Job, { family, lists }: FamilyRules): void {
  const { semantics, platform } = job.firewall.firewall;
  const report = (origin: Origin, problem: string, result: string): void => {
    if (semantics !== 'fwbuilder' || platform !== 'ipfw') throw unsupported(origin, problem);
    warnAbout(job, origin, `${problem}, so ${result}`);
  };
  for (const { origin, match } of [...lists.values()].flat()) {
    const codes = [...codesByType(match, family)];
    const [partial] = codes.find(([type, listed]) => !covers(normalize(listed), assignedCodes(family, type))) ?? [];
    if (partial !== undefined)
      report(origin, `ipfw cannot tell the codes of ICMP type ${partial} apart`, 'the rule is about all of them');
    else if (codes.length > 0)
      warnAbout(job, origin, 'ipfw cannot match an ICMP code, so the rule is about undefined codes too');
    forEachTest(match, (test) => {
      if (test.kind === 'ipOption' && test.option === 'any')
        report(
          origin,
          'ipfw cannot match any IP option',
          'the rule is about source routes, record route and timestamp',
        );
    });
  }
}

function codesByType(condition: Condition, family: Family, found = new Map<number, Range[]>()): Map<number, Range[]> {
  if (condition.kind === 'not') return codesByType(condition.of, family, found);
  const parts = condition.kind === 'all' || condition.kind === 'any' ? condition.of : [];
  for (const part of parts) {
    if (part.kind !== 'value' || !isCode(part)) codesByType(part, family, found);
    else {
      for (const type of members(bound(condition, `icmp${family}Type`) ?? span(0, 255)).map(Number))
        for (const codes of part.values) addTo(found, type, codes);
    }
  }
  return found;
}

export function withoutCodes(condition: Condition, family: Family): Condition {
  return rewrite(condition, (test) => (isCode(test) ? protocolIs(icmpProtocol(family)) : test));
}
