/** Whole runs of `glacis import` on dumps of growing size. The time for each further rule must not grow with the size. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../support/random.js';

const SIZES = [10, 5000, 20_000];
const MOST_GROWTH = 1.5;

/** Half the rules are in one long chain, and the rest in a chain for every 25. */
function dumpOf(size: number): string {
  const random = new Random(size);
  const chains = Array.from({ length: Math.ceil(size / 50) }, (_, n) => `zone${n}`);
  const address = () => `10.${random.int(0, 255)}.${random.int(0, 255)}.${random.pick(['0/24', '7/32'])}`;
  const port = () => random.int(1, 60_000);
  const matches = [
    () => `-p tcp -m tcp --dport ${port()}`,
    () => `-i eth${random.int(0, 9)} -p udp -m multiport --dports ${port()},${port()}`,
    () => `! -d ${address()} -m conntrack --ctstate NEW -m comment --comment "ticket ${port()}"`,
    () => `-p icmp -m icmp --icmp-type 8 -m limit --limit ${random.int(1, 50)}/sec`,
    () => `-m recent --rcheck --name list${random.int(0, 9)}`,
  ];
  const rules = Array.from({ length: size - chains.length }, (_, n) => {
    const verdict = random.pick(['ACCEPT', 'ACCEPT', 'DROP', 'REJECT']);
    return `-A ${n % 2 ? 'FORWARD' : random.pick(chains)} -s ${address()} ${random.pick(matches)()} -j ${verdict}`;
  });
  const jumps = chains.map((chain) => `-A FORWARD -d ${address()} -j ${chain}`);
  return [
    '*filter',
    ':FORWARD DROP [0:0]',
    ...chains.map((chain) => `:${chain} - [0:0]`),
    ...jumps,
    ...rules,
    'COMMIT\n',
  ].join('\n');
}

export function run(): boolean {
  const dir = mkdtempSync(join(tmpdir(), 'glacis-bench-'));
  try {
    const seconds = SIZES.map((size) => {
      const file = join(dir, `${size}.v4`);
      writeFileSync(file, dumpOf(size));
      const once = () => {
        const start = performance.now();
        execFileSync(process.execPath, ['dist/glacis.js', 'import', file], { stdio: 'ignore' });
        return (performance.now() - start) / 1000;
      };
      return Math.min(once(), once(), once());
    });
    const perRule = SIZES.map((size, index) => (seconds[index] - seconds[0]) / size);
    console.table(
      SIZES.map((rules, index) => ({
        rules,
        seconds: seconds[index].toFixed(2),
        'µs a rule': Math.round(perRule[index] * 1e6),
      })),
    );
    const growth = perRule[2] / perRule[1];
    console.log(
      `A rule of the largest dump takes ${growth.toFixed(2)} times as long as one of 5,000 (at most ${MOST_GROWTH}).`,
    );
    return growth <= MOST_GROWTH;
  } finally {
    rmSync(dir, { recursive: true });
  }
}
