import { expect, it } from 'vitest';
import { BENCH_INTERFACES, campusRules, overlappingRules } from '../../../test/bench/policies.js';
import { resolvedOf } from '../../../test/support/random-policy.js';
import { boxOf, mayOverlap } from '../../conditions/bounds.js';
import { Crowd } from './crowd.js';
import { Grid } from './grid.js';

it.each([
  ['a few', campusRules(20)],
  ['sparse', campusRules(500)],
  ['overlapping', overlappingRules('fw', 500)],
])('finds exactly the earlier rules whose bounds overlap, among %s rules', (_, policy) => {
  const { lists } = resolvedOf({ interfaces: BENCH_INTERFACES, policy }).families[4]!;
  const grid = new Grid(lists, 4, () => true);
  const lines = grid.lists.get('policy')!;
  const boxes = lines.map(({ rule }) => boxOf(rule.match, grid.fields));
  const members = lines.filter(({ order }) => order % 5 !== 1);
  const crowd = new Crowd(grid, members);
  const orders = (some) => some.map(({ order }) => order).join();
  const expected = lines.map((line) =>
    members.filter(({ order }) => order < line.order && mayOverlap(boxes[order], boxes[line.order])),
  );
  expect(expected.flat().length).toBeGreaterThan(0);
  expect(lines.map((line) => orders(crowd.before(line)))).toEqual(expected.map(orders));
  expect(lines.map((line) => orders(crowd.before(line, 2)))).toEqual(expected.map((all) => orders(all.slice(0, 2))));
});
