import { conjuncts, type Condition, type Test } from '../../conditions/condition.js';
import { FIELDS, type NumericField } from '../../conditions/fields.js';
import { span } from '../../model/ranges.js';
import { PROTOCOL } from '../../model/services.js';
import { valuesWith } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';
import { both, YES, type Box, type Dimension } from './boxes.js';
import type { Site } from './site.js';

const MAX_BOXES_A_RULE = 20_000;

// prettier-ignore
const DIMENSIONS: Partial<Record<NumericField, Dimension>> = {
  source4: 'source', source6: 'source', destination4: 'destination', destination6: 'destination', protocol: 'protocol',
  tcpSourcePort: 'sourcePort', udpSourcePort: 'sourcePort', tcpDestinationPort: 'destinationPort', udpDestinationPort: 'destinationPort',
  icmp4Type: 'icmpType', icmp6Type: 'icmpType', icmp4Code: 'icmpCode', icmp6Code: 'icmpCode', time: 'time', weekday: 'weekday', daytime: 'daytime',
};

/** A condition that no longer asks about paths, interfaces or state. */
export function boxesOf(site: Site, condition: Condition, origin: Origin): readonly Box[] {
  const { boxes } = site;
  const few = (found: readonly Box[]): readonly Box[] => {
    if (found.length <= MAX_BOXES_A_RULE) return found;
    throw unsupported(origin, `it needs over ${MAX_BOXES_A_RULE} entries of an access list; simplify it`);
  };
  const convert = (part: Condition): readonly Box[] => {
    if (part.kind === 'any') return boxes.merge(few(part.of.flatMap(convert)));
    if (part.kind !== 'all' && part.kind !== 'not') return boxesOfTest(site, part, origin);
    const holes = boxes.merge(conjuncts(part).flatMap((each) => (each.kind === 'not' ? convert(each.of) : [])));
    let found: readonly Box[] = [{}];
    for (const each of conjuncts(part)) {
      if (each.kind === 'not') continue;
      const options = convert(each);
      found = few(found.flatMap((box) => options.flatMap((option) => both(box, option))));
    }
    for (const hole of holes) found = few(boxes.minus(found, [hole]));
    return boxes.merge(found);
  };
  return convert(condition);
}

function boxesOfTest(site: Site, test: Test, origin: Origin): Box[] {
  const refuse = (what: string): never => {
    throw unsupported(origin, `an access list cannot match ${what}`);
  };
  switch (test.kind) {
    case 'value': {
      const { protocol } = FIELDS[test.field];
      const dimension =
        DIMENSIONS[test.field] ?? refuse(test.field === 'sourceMac' ? 'a MAC address' : 'the hop limit');
      return site.boxes.with(protocol === undefined ? {} : { protocol: span(protocol) }, dimension, test.values);
    }
    case 'bits':
      if (test.field === 'tcpFlags')
        return site.boxes.with({ protocol: span(PROTOCOL.tcp) }, 'tcpFlags', valuesWith(test, 64));
      if (test.field !== 'tos') return refuse('a tag');
      if (test.value & 1) return refuse('the lowest bit of the TOS byte');
      if (test.mask & 1) site.warn(origin, 'the lowest bit of the TOS byte, which belongs to ECN, is not matched');
      return site.boxes.with({}, 'tos', valuesWith({ mask: test.mask & ~1, value: test.value }, 256));
    case 'set':
      if (test.set.kind === 'table' || test.set.kind === 'dns')
        return refuse(`"${test.set.label}", which is read at run time; have it read at compile time`);
      if (test.set.kind === 'interface' && test.end === 'source') return [{ [`from ${test.set.source}`]: YES }];
      return refuse(
        `the ${test.set.kind === 'networks' ? 'networks' : 'address'} of the dynamic interface "${test.set.source}"`,
      );
    case 'fragment':
      return [{ fragment: YES }];
    case 'ipOption':
      return [{ [`option ${test.option}`]: YES }];
    case 'custom':
      if (!/^[ ->@-~]+$/.test(test.code))
        return refuse(`"${test.name}": its code must be one line of ASCII without "?"`);
      return [{ [`custom ${test.code.trim()}`]: YES }];
    case 'limit':
      return refuse('within a limit');
    default:
      return refuse(test.kind === 'bridgePort' ? 'a bridge port' : `by ${test.kind}`);
  }
}
