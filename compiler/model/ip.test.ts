import { isIP } from 'node:net';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatIp, formatMac, LAST_ADDRESS, networkOf, parseCidr, parseIp, parseMac, toCidrs } from './ip.js';

describe.each([4, 6] as const)('IPv%i', (family) => {
  const address = fc.bigInt(0n, LAST_ADDRESS[family]);

  it('reads what it writes', () => {
    fc.assert(
      fc.property(address, (value) => {
        expect(isIP(formatIp(value, family))).toBe(family);
        expect(parseIp(formatIp(value, family).toUpperCase())).toEqual({ family, address: value });
      }),
    );
  });

  it('tiles a range with networks', () => {
    fc.assert(
      fc.property(address, address, (a, b) => {
        const [first, last] = a < b ? [a, b] : [b, a];
        const tiles = toCidrs([first, last], family).map(networkOf);
        expect([...tiles.map(([start]) => start), last + 1n]).toEqual([first, ...tiles.map(([, end]) => end + 1n)]);
      }),
    );
  });
});

it.each([
  '',
  '10.1',
  '10.0.0.256',
  '010.0.0.1',
  '10.0.0.1/33',
  '10.0.0.0/255.0.255.0',
  '10.0.0.0/',
  '::1/129',
  '1::2::3',
  'fe80::1%eth0',
])('refuses "%s"', (text) => expect(parseCidr(text)).toBeUndefined());

it('reads the MAC addresses that it writes', () => {
  fc.assert(fc.property(fc.bigInt(0n, 2n ** 48n - 1n), (mac) => parseMac(formatMac(mac)) === mac));
});
