// What fuzzing and `npm run bench -- limits` have found.
import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { resolvers } from '../../agent/commands/options.js';
import { constantsOf } from '../../agent/drivers/iptables/constant-sets.js';
import { parseTables, targetOf } from '../../agent/drivers/iptables/saved.js';
import { parseStates } from '../../agent/drivers/pf/states.js';
import { addressesInHosts } from '../../agent/slots/dns-name.js';
import { instant } from '../../cli/commands/fleet/arguments.js';
import { readTable } from '../../compiler/address-list/index.js';
import { parseDevices } from '../../compiler/formats/iptables-save/devices.js';
import { readPolicy } from '../../compiler/index.js';
import { linesOf } from '../../controller/inspection/rule-lines.js';
import { Terminal } from '../../controller/ssh/cisco/terminal.js';
import { ipfilter } from '../../controller/ssh/unix/bsd-files.js';
import { readLines } from '../../controller/storage/backup-lines.js';
import { agentMessageCodec, enrolRequestCodec } from '../../proto/messages.js';
import { scratch } from '../support/scratch.js';
import { DUMPS } from './parser.js';
import { tryDump } from './policies.js';

const errorsOf = (text: string) => readPolicy(Buffer.from(text), 'p').diagnostics.map(({ message }) => message);

test.each([
  ['stray brackets', `glacis: 1\n${']'.repeat(8_000_000)}`, 'not valid YAML'],
  ['stray commas', `glacis: 1\nx: [${','.repeat(50_000)}]`, 'not valid YAML'],
  ['short lines in a dump', `*filter\n${'-A INPUT\n'.repeat(200_001)}`, 'over 200000 lines'],
  ['words in a line of a dump', `*filter\n-A INPUT ${'-m tcp '.repeat(10_000)}`, 'over 65536 characters'],
])('a flood of %s gets one error', (_, text, error) => {
  expect(errorsOf(text)).toEqual([expect.stringContaining(error)]);
});

test('large JSON is measured before it is parsed, and brackets in its strings do not count', () => {
  expect(() => readTable(Buffer.from('['.repeat(11_000_000)))).toThrow('more than 32 deep');
  const quoted = JSON.stringify({ note: `\\"${'['.repeat(11_000_000)}`, list: ['192.0.2.1'] });
  expect(readTable(Buffer.from(quoted)).entries).toBe(1);
});

test("another program's comment may hold line breaks, and what looks like commands", () => {
  const rules = [
    '-m comment --comment "one\nCOMMIT\n\\"two" -j DROP',
    '-j LOG --log-prefix "x --comment "',
    '-m comment --comment "a b" -j ACCEPT',
  ];
  const chain = parseTables(`*filter\n${rules.map((rule) => `-A INPUT ${rule}\n`).join('')}COMMIT\n`)
    .get('filter')!
    .get('INPUT')!;
  expect(chain.map((rule) => targetOf(rule)?.name)).toEqual(['DROP', 'LOG', 'ACCEPT']);
});

test('what only looks like an address is skipped in /etc/hosts and among the states of pf', () => {
  expect(addressesInHosts('192.0.2.300 db\ndb db\n192.0.2.1 a DB # db\n', 'db')).toEqual(['192.0.2.1']);
  expect(parseStates('all tcp 192.0.2.1:22 <- ::1[5] age 00:00:05 x')).toEqual(['192.0.2.1', '::1']);
});

test.each(['192.0.2.1:0', '192.0.2.1:65536', '[192.0.2.1]:53', 'a.example'])('%s is no resolver', (text) => {
  expect(() => resolvers(text)).toThrow('Write an address');
});

test('the first day of 1970 is a date', () => {
  expect(instant('1970-01-01')).toBe('1970-01-01');
});

test('a message with too many fields is refused before it fills the memory', () => {
  const unknownFields = (count: number) => Buffer.alloc(2 * count, Buffer.from([0x7a, 0]));
  for (const codec of [enrolRequestCodec, agentMessageCodec])
    expect(() => codec.decode(unknownFields(1_000_001))).toThrow('more than 1000000 fields');
  expect(enrolRequestCodec.decode(unknownFields(1000)).secret).toBe('');
});

test('a backup is split only at line feeds, which since Node 24 `readline` does not do', async () => {
  const [file, reason] = [join(scratch(), 'backup'), `a\u2028b\u2029${'é'.repeat(40_000)}`];
  writeFileSync(file, gzipSync(`${JSON.stringify({ row: { reason } })}\r\n{"rows": 1}`));
  const lines = [];
  for await (const line of readLines(file)) lines.push(line);
  expect(lines).toMatchObject([{ row: { reason } }, { rows: 1, number: 2 }]);
});

test.each(['__proto__', 'constructor'])('the protocol %s in a dump is a word like any other', (word) => {
  expect(() => tryDump(`*filter\n-A INPUT -p ${word} --dport 80 -j DROP\nCOMMIT\n`)).not.toThrow();
});

test("a comment that speaks of another rule does not give it this one's lines", () => {
  const content = [
    ...['remark Policy rule 0: as Policy rule 2, then Policy rule 1', 'permit tcp any any eq 1'],
    ...['remark Policy rule 0, then Policy rule 1: web', 'permit tcp any any eq 2', 'exit'],
    'tcp dport 3 log prefix "a description Policy rule 1: " accept',
  ];
  const lines = linesOf({ id: 'b', ruleSet: 'Policy', position: 1, comment: '' }, 'f', content.join('\n'));
  expect(lines.map(({ text }) => text)).toEqual(['permit tcp any any eq 2']);
});

test.each([
  [7, 'length'],
  [9, 'it sends too much'],
])("a device's answer of %i MiB in small pieces is whole, or refused", async (mebibytes, outcome) => {
  const [device, line] = [Object.assign(new EventEmitter(), { write() {} }), Buffer.from(`${'x'.repeat(4095)}\n`)];
  const answer = new Terminal(device).send('show').then(
    ({ length }) => length === mebibytes * 2 ** 20 - 1 && 'length',
    ({ message }) => message,
  );
  device.emit('data', Buffer.from('show\n'));
  for (let left = mebibytes * 256; left > 0; left--) await setImmediate(device.emit('data', line));
  device.emit('data', Buffer.from('r1#'));
  expect(await answer).toBe(outcome);
});

test.each(['{"local": "192.0.2.1"}', '{"local": {}, "prefixlen": 24}'])(
  'the address %s of a host is refused in plain words',
  (address) => {
    const devices = `[{"ifname": "eth0", "addr_info": [${address}]}]`;
    expect(() => parseDevices(devices, 'f', new Map())).toThrow('an address of "eth0" needs');
  },
);

test('a set or a pool that is declared twice is refused, and does not lose its addresses', () => {
  const content = 'create glacis_k hash:net\nadd glacis_k 192.0.2.1\ncreate glacis_k hash:net\n';
  const artifact = (name, content) => ({ files: [{ name, content }], slots: [] });
  expect(() => constantsOf(artifact('sets.ipset', content))).toThrow('cannot read the ipset line');
  const pools = [1, 2].map((n) => `table role = ipf type = tree number = 7 { 192.0.2.${n}/32; };`);
  expect(() => ipfilter(artifact('ippool.conf', pools.join('\n')), new Map())).toThrow('one number');
});

test('a device named << is no merge key', () => {
  const devices = '[{"ifname": "<<", "addr_info": [{"local": "192.0.2.1", "prefixlen": 24}]}]';
  expect(tryDump(DUMPS[0], devices)).toBe(true);
});
