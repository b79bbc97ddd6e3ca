import fc from 'fast-check';
import { expect, test } from 'vitest';
import { base64Of, readText } from './file-text.js';

const SAVED = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};
const lines = fc.array(fc.string({ unit: fc.constantFrom(...'ab: #-éü') }), { minLength: 1 });

test.each(Object.keys(SAVED))('%s is shown as written, sent as it is, and keeps its line ends when edited', (way) => {
  fc.assert(
    fc.property(lines, fc.constantFrom('\n', '\r\n'), (written, end) => {
      const all = ['glacis: 1', ...written];
      const bytes = SAVED[way](all.join(end));
      const file = readText(bytes);
      expect(file.text).toBe(all.join('\n'));
      expect(base64Of(file)).toBe(bytes.toString('base64'));
      expect(Buffer.from(base64Of({ ...file, bytes: undefined }), 'base64').toString()).toBe(all.join(end));
    }),
  );
});

test('XML is read in the encoding that it declares', () => {
  const head = '<?xml version="1.0" encoding="KOI8-R"?>';
  expect(readText(Buffer.concat([Buffer.from(head), Buffer.from([0xc4, 0xc1])])).text).toBe(`${head}да`);
});

test('a code page that is only guessed is said to be', () => {
  expect(['utf8', 'latin1'].map((encoding) => readText(Buffer.from('café', encoding)).isGuessed)).toEqual([
    false,
    true,
  ]);
});
