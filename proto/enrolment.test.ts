import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatEndpoint, parseEndpoint } from './address.js';
import { formatEnrolmentToken, parseEnrolmentToken } from './enrolment.js';

const token = { addresses: ['192.0.2.1:7443', '[2001:db8::1]:7443'], caSha256: Buffer.alloc(32, 7), secret: 'hush' };
const word = formatEnrolmentToken(token);

test('a token is one shell-safe word, and survives line wrapping', () => {
  expect(word).toMatch(/^glacis1_[\w-]+$/);
  expect(parseEnrolmentToken(` ${word.slice(0, 40)}\r\n${word.slice(40)}\n`)).toEqual(token);
});

test('a token that is cut off anywhere is refused', () => {
  for (let length = 8; length < word.length; length++) {
    expect(() => parseEnrolmentToken(word.slice(0, length))).toThrow('cut off or damaged');
  }
});

test('a newer format and other text are told apart', () => {
  expect(() => parseEnrolmentToken(word.replace('glacis1', 'glacis2'))).toThrow('upgrade the agent');
  expect(() => parseEnrolmentToken('hello')).toThrow('not an enrolment token');
});

test('addresses survive printing and reading', () => {
  const endpoint = fc.record({ host: fc.oneof(fc.ipV4(), fc.ipV6(), fc.domain()), port: fc.nat(65535) });
  fc.assert(fc.property(endpoint, (it) => void expect(parseEndpoint(formatEndpoint(it))).toEqual(it)));
  expect(parseEndpoint('::', 1)).toEqual({ host: '::', port: 1 });
  for (const bad of ['host', 'host:65536', '[host]:1', 'a b:1', 'https://a:1', '']) {
    expect(() => parseEndpoint(bad)).toThrow('not an address');
  }
});
