import { expect, test } from 'vitest';
import { ruleMatcher } from './objects.js';

const objects = new Map(
  [
    ['Office', 'network', '10.1.0.0/16'],
    ['Pool', 'range', '10.2.0.10-10.2.0.20'],
    ['Six', 'network', '2001:db8::/32'],
    ['Host', 'address', '10.3.0.10'],
    ['Inner', 'group', '', ['Pool', 'Outer']],
    ['Outer', 'group', '', ['Inner']],
  ].map(([id, kind, value, members = []]) => [id, { id, name: id, kind, value, members }]),
);
const rules = ['Office', 'Outer', 'Six', 'Host'].map((id, position) => ({
  ...{ position, name: '', comment: '', options: [], action: position === 0 ? 'deny' : 'accept' },
  fields: { source: { negated: id === 'Six', objects: [id] } },
}));

test.each([
  ['10.1.200.7', [0]],
  ['10.2.0.20', [1]],
  ['10.2.0.21', []],
  ['10.3.0.1', []],
  ['10.3.0', [3]],
  ['2001:DB8::7', [2]],
  ['accept  pool', [1]],
  ['not', [2]],
  ['#3', [3]],
  ['', [0, 1, 2, 3]],
])('a search for "%s" finds the rules %j', (search, positions) => {
  expect(rules.filter(ruleMatcher(objects, search)).map(({ position }) => position)).toEqual(positions);
});
