import { covers, members, overlaps, span } from '../../model/ranges.js';
import { SYN_ONLY } from '../../model/services.js';
import { assignedCodes } from '../../processors/interfaces/icmp-codes.js';
import { valuesWith } from '../../processors/interfaces/values.js';
import { without, type Box } from '../cisco/boxes.js';
import type { Decision } from '../cisco/entries.js';
import type { Site } from '../cisco/site.js';

/** The segments that can open a connection. The device drops all others before any list sees them. */
const OPENING = valuesWith(SYN_ONLY, 64);

/** Takes out the tests that make no difference to the packets that a list is shown. */
export function asSeen(site: Site, decision: Decision, matchesCodes: boolean): Decision {
  const plain = (box: Box): Box[] => {
    const { tcpFlags, icmpType, icmpCode } = box;
    if (tcpFlags)
      return covers(tcpFlags, OPENING) ? [without(box, 'tcpFlags')] : overlaps(tcpFlags, OPENING) ? [box] : [];
    if (!icmpCode || !icmpType || matchesCodes) return [box];
    return members(icmpType).flatMap((type): Box[] => {
      const assigned = assignedCodes(site.family, Number(type));
      const one = { ...box, icmpType: span(type) };
      if (!covers(icmpCode, assigned)) return overlaps(icmpCode, assigned) ? [one] : [];
      site.report.onFirewall(
        'where ICMP codes cannot be matched, a rule for all assigned codes of a type takes the unassigned ones too',
        'note',
      );
      return [without(one, 'icmpCode')];
    });
  };
  return { ...decision, boxes: site.boxes.merge(decision.boxes.flatMap(plain)) };
}
