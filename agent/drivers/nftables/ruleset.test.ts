import { expect, test } from 'vitest';
import { parseRuleset } from '../../../proto/applying/nftables.js';
import { generationFor } from './ruleset.js';

const table = (body) => `# note }\ntable inet glacis {\n chain c {\n ${body}\n }\n}\n`;

test("braces and commands in users' text are only text", () => {
  const rule = 'tcp dport { 1,\n2 } comment "} } include # flush; ruleset"';
  expect(parseRuleset(table(`${rule} # note\naccept; drop`))).toEqual([
    { kind: 'chain', name: 'c', statements: [rule, 'accept', 'drop'] },
  ]);
});

test.each([
  `${table('accept')}flush ruleset`,
  `flush ruleset\n${table('accept')}`,
  table('accept } }\ntable ip other { chain c {'),
  table('include "/etc/other.nft"'),
  table('comment "open'),
  'table inet glacis2 { }',
  'table inet glacis { flags dormant; }',
  'table inet glacis {',
  '}',
])('refuses %j', (text) => {
  expect(() => parseRuleset(text)).toThrow(/outside table/);
});

test('a generation renames its chains and sets, and nothing else', () => {
  const content = `table inet glacis {
    counter c_1 { }
    set wan_4 { type ipv4_addr; }
    map ports { type inet_service : verdict; elements = { 22 : jump ssh } }
    chain input { type filter hook input priority 0; policy drop; goto ssh; }
    chain output { type filter hook output priority 0; tcp dport vmap @ports; }
    chain ssh { ip daddr @wan_4 @th,0,8 1 counter name c_1 comment "jump ssh @ports"; }
  }`;
  const artifact = { files: [{ name: 'glacis.nft', content }], slots: [{ name: 'wan', families: [4] }] };
  const { aside, bases } = generationFor(artifact, 'b');
  const show = ({ name, statements }) => `${name}: ${statements.join('; ')}`;
  expect(aside.map(show)).toEqual([
    'c_1: ',
    'wan_4: type ipv4_addr',
    'ports.b: type inet_service : verdict; elements = { 22 : jump ssh.b }',
    'output.b: tcp dport vmap @ports.b',
    'ssh.b: ip daddr @wan_4 @th,0,8 1 counter name c_1 comment "jump ssh @ports"',
  ]);
  expect(bases.map(show)).toEqual([
    'input: type filter hook input priority 0; policy drop; goto ssh.b',
    'output: type filter hook output priority 0; goto output.b',
  ]);
});
