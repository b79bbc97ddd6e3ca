import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test, vi } from 'vitest';
import { duration } from './arguments.js';
import { ago, right, table } from './output.js';

vi.stubEnv('FORCE_COLOR', '0');

test('columns line up, with wide letters and control characters too', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ' ', '防', 'é', '\n', '\x1b', '😀') });
  fc.assert(
    fc.property(fc.array(text, { minLength: 1 }), (names) => {
      const lines = table(names.map((name, index) => [name, right(String(index * 77))]));
      expect(new Set(lines.map((line) => stringWidth(line))).size).toBe(1);
      expect(lines.join('')).not.toMatch(/\p{Cc}/u);
    }),
  );
});

test('times are read and shown in everyday units', () => {
  expect(['90', '90s', '15M', '2h', '7d'].map(duration)).toEqual([90, 90, 900, 7200, 604_800]);
  for (const bad of ['', '0', '-1', 'soon']) expect(() => duration(bad)).toThrow('such as 90s');
  const shown = [-5, 30, 600, 36_000, 864_000].map((seconds) => ago(new Date(0).toISOString(), seconds * 1000));
  expect(shown).toEqual(['just now', '30 s ago', '10 min ago', '10 h ago', '10 days ago']);
});
