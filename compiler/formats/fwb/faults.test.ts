import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { messagesOf, read } from '../../../test/support/fates.js';
import { fwb } from '../../../test/support/fwb.js';
import { randomFirewall } from '../../../test/support/random-policy.js';
import { compileFirewall } from '../../compile.js';

const CLEAN = fwb(
  { policy: [{ src: [['10.5.0.0/16']], dst: '10.1.0.5', srv: 'tcp/443', comment: 'Büro' }] },
  { name: 'other', policy: [{ srv: 'udp/53' }] },
);
const idOf = (name) => new RegExp(`id="(o\\d+)" name="${name}`).exec(CLEAN)![1];
const [network, group, service] = ['10.5.0.0', 'group', 'tcp/443'].map(idOf);
const lineOf = (text, part) => text.slice(0, text.lastIndexOf(part)).split('\n').length;

describe('a fault is reported with its line, and stops only the firewall that meets it', () => {
  it.each([
    ['a dangling reference', `ref="${service}"`, 'ref="gone"', /"gone"/],
    ['a cyclic group', `ObjectRef ref="${network}"`, `ObjectRef  ref="${group}"`, /itself/],
    [
      'a member of the wrong type',
      `ObjectRef ref="${network}"`,
      `ObjectRef  ref="${service}"`,
      /tcp\/443.* not an address/,
    ],
    [
      'a duplicate id',
      '<ObjectGroup id="firewalls"',
      `<IPv4 id="${network}" address="1.1.1.1"/><ObjectGroup id="firewalls"`,
      /already used on line/,
    ],
    ['a bad address', 'address="10.1.0.5"', 'address="10.1.0.256"', /10\.1\.0\.256.* an IPv4 address/],
    ['a netmask with a hole', 'netmask="255.255.0.0"', 'netmask="255.0.255.0"', /contiguous/],
    ['a netmask of zero', 'netmask="255.255.0.0"', 'netmask="0.0.0.0"', /every address/],
    ['a bad port', 'dst_range_end="443"', 'dst_range_end="65536"', /65536/],
    ['an unknown action', 'action="Accept"', 'action="Allow"', /Allow/],
    ['an unknown truth value', 'neg="False"', 'neg="maybe"', /maybe/],
    ['an unknown field', '<Itf ', '<Via/><Itf ', /Via/],
  ])('%s', (_, from, to, cause) => {
    const text = CLEAN.replace(from, to);
    expect(messagesOf(text)).toEqual([expect.stringMatching(cause)]);
    expect(messagesOf(text)[0]).toMatch(new RegExp(`^policy.fwb:${lineOf(text, to)}\\b`));
    expect(messagesOf(text, { name: 'other' })).toEqual([]);
  });
});

describe('a file that cannot be read', () => {
  const withEntities = (declarations) =>
    CLEAN.replace('SYSTEM "fwbuilder.dtd"', `[${declarations}]`).replace('Büro', '&a;');

  it.each([
    ['an external entity', withEntities('<!ENTITY a SYSTEM "file:///etc/passwd">'), /entit/],
    ['an entity that multiplies', withEntities('<!ENTITY b "bb"><!ENTITY a "&b;&b;">'), /entit/],
    ['a file that is cut off', CLEAN.slice(0, CLEAN.indexOf('<Routing')), /^policy.fwb:\d+/],
    ['a newer version', CLEAN.replace('version="24"', 'version="25"'), /version "25"/],
    ['deep nesting', `<FWObjectDatabase>${'<ObjectGroup>'.repeat(100_000)}`, /100/],
  ])('is refused: %s', (_, text, cause) => {
    expect(read(text).policy).toBeUndefined();
    expect(messagesOf(text)).toEqual([expect.stringMatching(cause)]);
  });

  it('never makes the compiler throw, wherever it is damaged', () => {
    const text = fwb(randomFirewall(1, { rules: 6 }));
    const values = [...text.matchAll(/="([^"]*)"/g)];
    const junk = fc.oneof(
      fc.constantFrom('', '-1', '1e99', '__proto__', 'gw', 'sysid0', 'gw.Policy.Policy'),
      fc.constantFrom(...values.map((found) => found[1])),
      fc.string(),
    );
    fc.assert(
      fc.property(fc.constantFrom(...values), junk, ({ index, 0: old }, value) => {
        const damaged = `${text.slice(0, index)}="${value}"${text.slice(index + old.length)}`;
        for (const message of messagesOf(damaged)) expect(message).toMatch(/^policy.fwb:\d+/);
      }),
      { numRuns: 200 },
    );
  });
});

describe('a file as people save it', () => {
  const artifact = (bytes) => compileFirewall(read(bytes).policy!, 'gw').artifact;
  it.each([
    ['with a BOM', Buffer.from(`\uFEFF${CLEAN}`)],
    ['in UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
    ['in big-endian UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16()],
    ['in Latin-1', Buffer.from(CLEAN, 'latin1')],
    ['with CRLF', Buffer.from(CLEAN.replaceAll('\n', '\r\n'))],
    ['in lower case', Buffer.from(CLEAN.replace(/"(True|False|Accept|Both)"/g, (word) => word.toLowerCase()))],
  ])('is the same %s', (_, bytes) => {
    expect(JSON.stringify(artifact(bytes))).toContain('Büro');
    expect(artifact(bytes)).toEqual(artifact(CLEAN));
  });
});
