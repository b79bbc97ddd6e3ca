import fc from 'fast-check';
import { expect, it } from 'vitest';
import { answer } from '../interpreter/answer.js';
import { readPacket } from '../interpreter/packet-form.js';
import { contains, span } from '../model/ranges.js';
import { assume } from './assume.js';
import { bound } from './bounds.js';
import { all, any, not, protocolIs, valueIn } from './build.js';
import { holds } from './condition.js';

const PACKETS = [6, 17, 47].flatMap((proto) =>
  [0, 1, 2, 3].flatMap((host) =>
    [0, 1, 2, 3].map((port) =>
      readPacket({ src: `0.0.0.${host}`, dst: '0.0.0.9', proto, ...(proto < 47 && { dport: port }) }, 0),
    ),
  ),
);
const small = fc.tuple(fc.nat(3), fc.nat(2)).map(([first, more]) => span(first, first + more));

/** An expression exactly as drawn, with nothing simplified. */
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc
      .tuple(fc.constantFrom('source4', 'tcpDestinationPort', 'udpDestinationPort'), small)
      .map((pair) => valueIn(...pair)),
    fc.constantFrom(6, 17, 47).map(protocolIs),
    fc.record({ kind: fc.constant('not'), of: tie('expression') }),
    fc.record({ kind: fc.constantFrom('all', 'any'), of: fc.array(tie('expression'), { maxLength: 3 }) }),
  ),
}));
const build = (drawn) => {
  if (drawn.kind === 'not') return not(build(drawn.of));
  return drawn.kind === 'all' || drawn.kind === 'any' ? { all, any }[drawn.kind](drawn.of.map(build)) : drawn;
};
const matching = (condition, packets = PACKETS) =>
  packets.filter((packet) => holds(condition, (test) => answer(test, packet, 'forward', {})));

it('simplifies, assumes and bounds without changing which packets match', () => {
  fc.assert(
    fc.property(expression, small, (drawn, sources) => {
      const [built, expected] = [build(drawn), matching(drawn)];
      expect(matching(built)).toEqual(expected);

      const known = PACKETS.filter(({ source }) => contains(sources, source));
      expect(matching(assume(built, 'source4', sources), known)).toEqual(matching(drawn, known));

      const limit = bound(built, 'source4');
      expect(expected.filter(({ source }) => limit && !contains(limit, source))).toEqual([]);
    }),
    { numRuns: 1000 },
  );
});
