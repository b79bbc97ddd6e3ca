import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeKey } from '../../../test/ssh/support/server.js';
import { scratch } from '../../../test/support/scratch.js';
import { knownKeys } from './known-hosts.js';

test('known_hosts is read as ssh-keygen reads it, hashed or not', () => {
  const dir = scratch();
  const [one, two] = [makeKey(join(dir, 'one')), makeKey(join(dir, 'two'), '-t', 'ecdsa')];
  const path = join(dir, 'known_hosts');
  const lines = [
    `# a.example ${two.line}`,
    `a.example,192.0.2.1 ${one.line}`,
    `[a.example]:2222\t${two.line}`,
    `*.lab,!x?.lab ${one.line}`,
    `2001:db8::1 ${two.line}`,
  ];
  writeFileSync(path, `${lines.join('\n')}\n`);
  const places = ['a.example', 'a.example:2222', 'a.example:23', '192.0.2.1', '192.0.2.11', 'y1.lab', 'x1.lab', 'lab'];
  for (const isHashed of [false, true]) {
    if (isHashed) execFileSync('ssh-keygen', ['-H', '-f', path], { stdio: 'ignore' });
    const found = places.map((place) => {
      const [host, port] = place.split(':');
      const asked = `ssh-keygen -l -F '${port ? `[${host}]:${port}` : host}' -f ${path} || true`;
      const theirs = execFileSync('sh', ['-c', asked], { encoding: 'utf8' }).match(/SHA256:\S+/g) ?? [];
      const { trusted } = knownKeys(readFileSync(path, 'utf8'), host.toUpperCase(), Number(port ?? 22));
      expect(
        trusted.map((pin) => pin.split(' ')[1]),
        place,
      ).toEqual(theirs);
      return theirs.length;
    });
    expect(found).toEqual([1, 1, 0, 1, 0, 1, 0, 0]);
  }
  expect(knownKeys(`@revoked * ${one.line}\n@cert-authority * ${two.line}\nbroken`, 'h', 22)).toEqual({
    trusted: [],
    revoked: [`ssh-ed25519 ${one.fingerprint}`],
  });
});

test('a pattern matches what its regular expression does', () => {
  const word = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(word('ab*?'), word('ab'), (pattern, host) => {
      const expected = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`).test(host);
      expect(knownKeys(`${pattern} type AAAA`, host, 22).trusted.length > 0).toBe(expected);
    }),
    { numRuns: 500 },
  );
});
