import { expect, test } from 'vitest';
import { addressList, cidrsOf } from '../../compiler/address-list/index.js';
import { compose, contentProblems } from './compose.js';

const CONTROLLER = '10.0.0.3';

function result(flags, listed, admitted = []) {
  const slot = { kind: 'table', label: 't', families: [4], ...flags };
  const composed = compose(slot, { listed: addressList(listed), management: [CONTROLLER], admitted });
  return [
    [...cidrsOf(composed.addresses)],
    contentProblems(slot, composed, ['10.0.0.1'], admitted).map(({ kind }) => kind),
  ];
}

test('a blocklist loses the controller and nothing else, and says so', () => {
  expect(result({ blocks: true }, ['10.0.0.0/30', '::1'])).toEqual([
    ['10.0.0.0/31', '10.0.0.2/32'],
    ['table-covers-management', 'table-covers-own-address'],
  ]);
});

test('an allowlist is never changed, but says when it drops the controller', () => {
  expect(result({ permits: true }, ['10.0.0.0/30'])).toEqual([['10.0.0.0/30'], []]);
  expect(result({ permits: true }, ['10.0.0.2'], [CONTROLLER])).toEqual([['10.0.0.2/32'], ['table-lost-management']]);
});

test('a table that does both keeps the controller only if it had it when the policy was applied', () => {
  const both = { blocks: true, permits: true };
  expect(result(both, ['10.0.0.2/31'], [CONTROLLER])).toEqual([['10.0.0.2/31'], []]);
  expect(result(both, ['10.0.0.2/31'])).toEqual([['10.0.0.2/32'], ['table-covers-management']]);
});
