import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

const table = (input, ...flags) =>
  spawnSync(process.execPath, ['dist/glacis.js', 'table', '-', ...flags], { input, encoding: 'utf8' });

test('prints the fewest CIDRs of what is selected', () => {
  const csv = 'ip,kind\n2001:db8::1,a\n10.0.0.1,a\n10.0.0.0,a\n10.9.0.0,b\n';
  expect(table(csv, '--filter', 'kind=a')).toMatchObject({
    status: 0,
    stdout: '10.0.0.0/31\n2001:db8::1/128\n',
    stderr: '',
  });
});

test('names a bad line, with nothing in it for the terminal to act on', () => {
  const stderr = '-:2: warning: skipped, not an address: 10.0 [2J\n';
  expect(table('10.0.0.1\n10.0\x1b[2J\n')).toMatchObject({ status: 1, stdout: '10.0.0.1/32\n', stderr });
});

test.each(['', '<html>10.0.0.1</html>'])('refuses %j', (text) => {
  expect(table(text)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^-:1: error: table refused/),
  });
});
