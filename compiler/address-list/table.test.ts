import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cidrsOf, decodeText, readTable, TableError } from './index.js';

const read = (text, selection?) => [...cidrsOf(readTable(Buffer.from(text), selection).addresses)];
const BOTH = ['10.1.0.0/24', '10.2.0.9/32'];

test.each([
  [
    'comments and notes',
    '# list\n; old\n\n 10.1.0.0/25 # a, b\n10.1.0.128/255.255.255.128 ; REF\n10.2.0.9 see 10.9.9.9',
  ],
  ['host bits and repeats', '10.1.0.77/24\n10.1.0.3\n10.2.0.9\n10.2.0.9/32'],
  ['ranges', '10.1.0.0 - 10.1.0.255 # office\n10.2.0.9-10.2.0.9'],
  ['a note after a dash', '10.1.0.0/24 - office\n10.2.0.9 - bad host'],
  ['addresses in notes', '10.1.0.0/24 # seen by, 10.9.9.9\n10.2.0.9 ; 10.9.9.8'],
  ['old Mac line ends', '10.1.0.0/24\r10.2.0.9\r'],
  ['several on a line', '10.1.0.0/24, 10.2.0.9'],
  ['netmasks in a column', '10.1.0.0 255.255.255.0\n10.2.0.9 255.255.255.255'],
  ['ports and mapped addresses', '10.1.0.0/24\n10.2.0.9:8080\n[::ffff:10.2.0.9]:443'],
  ['labelled ranges', 'A, Inc:10.1.0.0-10.1.0.255\nb:c #1:10.2.0.9-10.2.0.9'],
  ['padded ranges', '010.001.000.000 - 010.001.000.255 , 000 , A\n010.002.000.009 - 010.002.000.009 , 000 , B'],
  ['quoted CSV', '"seen","ip"\n"1 May, 10:00","10.1.0.0/24"\n"say ""hi""","10.2.0.9"\n,\n# END'],
  ['semicolons under a title', 'Our list\n\nname;ip\na b;10.1.0.0/24\nc;10.2.0.9'],
  ['start and end columns', 'Start\tEnd\tBits\n10.1.0.0\t10.1.0.255\t24\n10.2.0.9\t10.2.0.9\t32'],
  ['an empty cell before a tab', 'Name\tStart\tEnd\nA\t10.1.0.0\t10.1.0.255\n\t10.2.0.9\t10.2.0.9'],
  ['an empty cell before a semicolon', 'name;ip\na;10.1.0.0/24\n;10.2.0.9\n; a note\n;b;10.9.9.9'],
  ['entries commented out among notes', '10.1.0.0/24;office\n;10.9.9.9\n;10.9.9.8;old\n10.2.0.9;bad'],
  ['entries commented out among pairs', '10.1.0.0/24;10.2.0.9\n;10.9.9.9'],
  ['one row indented by a tab', '10.1.0.0/24\toffice\n\t10.2.0.9\tbad host'],
  ['all rows indented by tabs', 'Our list\n\t10.1.0.0/24\toffice\n\t10.2.0.9\n\t10.2.0.9'],
  ['end before start', 'To,From\n10.1.0.255,10.1.0.0\n10.2.0.9,10.2.0.9'],
  ['start and end with no header', '10.1.0.0\t10.1.0.255\t24\tA\n10.2.0.9\t10.2.0.9\t32\tB'],
  ['masks before their addresses', 'netmask,ip\n255.255.255.0,10.1.0.0\n255.255.255.255,10.2.0.9'],
  ['a length column', 'network,prefix_length\n10.1.0.0,24\n10.2.0.9,32'],
  ['a JSON array', '[\n"10.1.0.0/24",\n"10.2.0.9"\n]'],
  ['nested JSON', '{"token":"1","v4":[{"prefix":"10.1.0.0/24"}],"more":{"list":["10.2.0.9"]}}'],
  ['JSON lines', '{"cidr":"10.1.0.0/24"}\n{"cidr":"10.2.0.9"}\n{"type":"metadata"}\n'],
  ['JSON ranges', '[{"startIp":"10.1.0.0","endIp":"10.1.0.255"},{"ip":"10.2.0.9","mask":32}]'],
  ['JSON keyed by address', '{"10.1.0.0/24":{"by":"10.9.9.9"},"10.2.0.9":3}'],
])('reads %s', (_, text) => {
  expect(read(text)).toEqual(BOTH);
  expect(readTable(Buffer.from(text)).badLineCount).toBe(0);
});

test('a /20 stays a /20, and IPv6 follows IPv4', () => {
  expect(read('2001:DB8::1/64\n10.0.17.1/20\n10.0.16.0/24\n::ffff:0:0/96')).toEqual([
    '10.0.16.0/20',
    '::ffff:0:0/96',
    '2001:db8::/64',
  ]);
});

test('two addresses on a line are not taken for a range', () => {
  expect(read('10.0.0.1 10.200.0.1')).toEqual(['10.0.0.1/32', '10.200.0.1/32']);
});

test('an address that looks like a short netmask does not widen the one before it', () => {
  expect(read('10.1.2.3 224.0.0.0')).toEqual(['10.1.2.3/32', '224.0.0.0/32']);
  expect(read('10.0.0.1\n10.0.0.3\n10.0.0.5\n10.1.2.3, 192.0.0.0').slice(3)).toEqual(['10.1.2.3/32', '192.0.0.0/32']);
  expect(() => read('src,dst\n10.1.2.3,128.0.0.0')).toThrow(/select one/);
  expect(read('224.0.0.0 240.0.0.0\n10.1.2.3 255.0.0.0')).toEqual(['10.0.0.0/8', '224.0.0.0/4']);
  expect(read('ip,netmask\n224.0.0.1,240.0.0.0')).toEqual(['224.0.0.0/4']);
});

test.each([
  ['src,dst,kind\n10.9.9.9,10.1.0.0/24,a\n10.9.9.9,10.2.0.9,B\n10.9.9.9,10.3.0.1,c', 'DST', 'kind=a|b'],
  ['one,two\n10.1.0.0/24,\n,10.2.0.9', 'one,two', ''],
  ['a 10.1.0.0/24\na 10.2.0.9\nc 10.3.0.1', '2', '1!=c'],
  [
    '{"p":[{"ip":"10.1.0.0/24","s":"A"},{"ip":"10.2.0.9","s":["A"]},{"ip":"10.3.0.1"}],"q":["10.4.0.1"]}',
    '$.p[*].ip',
    's=A',
  ],
  ['[{"m":{"r":"x"},"n":["10.1.0.0/24","10.2.0.9"]},{"m":{"r":"y"},"n":["10.3.0.1"]}]', '', 'm.r=x'],
])('selects and filters %j', (text, select, filter) => {
  expect(read(text, { select, filter })).toEqual(BOTH);
});

test('counts bad lines and says where they are', () => {
  const bad = ['10.0.0.256', '10.0.0.0/33', '010.0.0.1', '10.0.0.9-10.0.0.1', '10.0.0.0/255.0.255.0', '10.0.0.1/'];
  const table = readTable(Buffer.from(bad.flatMap((line) => [line, '10.2.0.9']).join('\n')));
  expect(table.badLines).toEqual(bad.map((text, index) => ({ line: 2 * index + 1, text })));
  expect([...cidrsOf(table.addresses)]).toEqual(['10.2.0.9/32']);
});

test.each([
  ['\n<!doctype html>\n<p>\n10.0.0.1\n</p>', /web page/],
  ['Too many requests from 10.0.0.1', /message/],
  ['Not found', /no addresses/],
  ['10.0.0.1\nsomething\nwent\nwrong', /most of its lines/],
  ['{"error":"slow down","ip":"10.0.0.1"}', /error message/],
  ['{"status":"maintenance"}', /no addresses/],
  ['{"list":["10.0.0.1",\n"10.0.0.2"', /cut off/],
  ['{"ip":"10.0.0.1"}\n{"ip":"10.0', /cut off/],
  ['src,dst\n10.0.0.1,10.200.0.1', /select one/],
  ['10.0.0.1,10.200.0.1,443', /select one/],
  ['[{"src":"10.0.0.1","dst":"10.200.0.1"}]', /select one/],
  ['['.repeat(100) + ']'.repeat(100), /nested/],
  ['PK\x03\x04\0\0\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a', /not a text file/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('refuses a selector or filter that names nothing', () => {
  expect(() => read('ip\n10.0.0.1', { select: 'address' })).toThrow(/no column "address"/);
  expect(() => read('[{"ip":"10.0.0.1"}]', { select: 'address' })).toThrow(/no addresses at/);
  expect(() => read('[{"ip":"10.0.0.1"}]', { filter: 'knid!=a' })).toThrow(/"knid"/);
  expect(() => read('ip\n10.0.0.1', { filter: 'ip' })).toThrow(/FIELD=VALUE/);
});

test('refuses ranges that stand for too many prefixes', () => {
  const range = (_, n) => `${n.toString(16)}::1-${n.toString(16)}${':ffff'.repeat(6)}:fffe`;
  expect(() => read(Array.from({ length: 23_000 }, range).join('\n'))).toThrow(/more than 5000000 prefixes/);
});

test('tells a blank table from one that is empty on purpose', () => {
  expect(readTable(Buffer.from(' \n'))).toMatchObject({ entries: 0, blank: true });
  expect(readTable(Buffer.from('# none today\n'))).toMatchObject({ entries: 0, blank: false });
});

test('unpacks gzip, unless it is cut off or a bomb', () => {
  const packed = gzipSync(BOTH.join('\n'));
  expect(read(packed)).toEqual(BOTH);
  expect(() => read(packed.subarray(0, -4))).toThrow(/cut off/);
  expect(() => read(Buffer.concat(Array(130).fill(gzipSync(Buffer.alloc(2 ** 20)))))).toThrow(/larger than/);
});

test('text is the same in every encoding', () => {
  const text = '# café\r\n10.0.0.1\r\n';
  const utf16 = (content) => [Buffer.from(content, 'utf16le'), Buffer.from(content, 'utf16le').swap16()];
  const forms = [Buffer.from(text), Buffer.from(`\ufeff${text}`), Buffer.from(text, 'latin1')];
  for (const bytes of [...forms, ...utf16(text), ...utf16(`\ufeff${text}`)]) expect(decodeText(bytes)).toBe(text);
});

test('any input gives a table or a TableError', () => {
  const piece = fc.constantFrom(...'10.0.0.1 ::1 /8 - , ; " { } [ ] : # ip'.split(' '), ' ', '\t', '\n');
  const texts = fc.array(piece, { maxLength: 30 }).map((pieces) => Buffer.from(pieces.join('')));
  fc.assert(
    fc.property(fc.oneof(texts, fc.uint8Array(), fc.json().map(Buffer.from)), (bytes) => {
      try {
        const table = readTable(bytes);
        expect(table.badLineCount).toBeLessThanOrEqual(table.entries);
      } catch (error) {
        expect(error).toBeInstanceOf(TableError);
      }
    }),
    { numRuns: 1000 },
  );
});

test('empty cells, in the header too, never move a selection to another column', () => {
  const cells = (length) => fc.array(fc.boolean(), { minLength: length, maxLength: length });
  fc.assert(
    fc.property(
      fc.constantFrom('\t', ',', ';', '|'),
      fc.boolean(),
      fc.boolean(),
      fc.array(cells(4), { maxLength: 6 }),
      (delimiter, isFirstNamed, dropsLastEmpties, filled) => {
        const rows = [[true, true, true, true], ...filled].map((row, n) =>
          [`n${n}`, `10.1.0.${2 * n}`, `10.2.0.${2 * n}`, `10.3.0.${2 * n}`].map((cell, at) =>
            row[at] || at === 2 ? cell : '',
          ),
        );
        const lines = [[isFirstNamed ? 'name' : '', 'seen', 'source', 'victim'], ...rows].map((row) =>
          (dropsLastEmpties && !row[3] ? row.slice(0, 3) : row).join(delimiter),
        );
        // These look just like comments.
        fc.pre(delimiter !== ';' || (isFirstNamed && !dropsLastEmpties));
        expect(read(lines.join('\n'), { select: 'source' })).toEqual(rows.map((row) => `${row[2]}/32`));
      },
    ),
    { seed: 7, numRuns: 500 },
  );
});
