import { expect, test } from 'vitest';
import { checkConfined } from './nft.js';

const table = (body) => `# note }\ntable inet glacis {\n chain c {\n ${body}\n }\n}\n`;

test("braces and commands in users' text are only text", () => {
  expect(() => checkConfined(table('tcp dport { 1, 2 } comment "} } include # flush ruleset"'))).not.toThrow();
});

test.each([
  `${table('accept')}flush ruleset`,
  `flush ruleset\n${table('accept')}`,
  table('accept } }\ntable ip other { chain c {'),
  table('include "/etc/other.nft"'),
  'table inet glacis2 { }',
  'table inet glacis {',
])('refuses %j', (text) => {
  expect(() => checkConfined(text)).toThrow(/outside table/);
});
