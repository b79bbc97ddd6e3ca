import { expect, test } from 'vitest';
import { parseRules } from './listing.js';

const [A, B] = ['c_000000000000000a', 'c_000000000000000b'];
const counted = (packets: number) =>
  `  [ Evaluations: 99        Packets: ${packets}         Bytes: ${packets * 100}         States: 0     ]
  [ Inserted: uid 0 pid 4711 State Creations: 0     ]`;

const listing = (
  proxied: string,
  size: number,
) => `block drop quick from <glacis_t:${size}> to (em0:${size}) label "${A}"
${counted(1)}
anchor "g4_1_web" in inet all {
${counted(0)}
pass quick proto tcp from any to any port = http flags S/SA keep state label "${A} ${B}"
${counted(20)}
pass quick all
${counted(300)}
}
anchor "ftp-proxy/*" all {
${counted(0)}
${proxied}
}
anchor "glacis_18446744073709551615_0a1b2c3d_off" all {
${counted(0)}
}
`;

test('counts are summed by label, and the marker is found', () => {
  const { counts, marker } = parseRules(listing('', 1));
  expect([...counts]).toEqual([
    [A, { packets: 21n, bytes: 2100n }],
    [B, { packets: 20n, bytes: 2000n }],
  ]);
  expect(marker).toEqual({ serial: 2n ** 64n - 1n, life: '0a1b2c3d', wasOff: true });
});

test("neither a table's size nor another program's rules are a change of ours", () => {
  const { rules } = parseRules(listing('anchor "4711.1" all {\npass in quick all\n}', 7));
  expect(rules).toEqual(parseRules(listing('', 1)).rules);
  expect([...rules].map(([path, lines]) => [path, lines.length])).toEqual([
    ['', 4],
    ['g4_1_web', 2],
  ]);
});
