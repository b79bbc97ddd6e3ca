// npm run fuzz -- PARSER [PROCESSOR-SECONDS [MORE SAMPLES...]]. Each new kind of fault is saved with its input.
import { ftruncateSync, mkdtempSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../support/random.js';
import { Mutator } from './mutate.js';
import { started } from './parser.js';
import { PARSERS } from './parsers.js';

const [name = '', seconds = '120', ...more] = process.argv.slice(2);
if (!Object.hasOwn(PARSERS, name)) {
  console.error(`Choose one of: ${Object.keys(PARSERS).join(', ')}`);
  process.exit(2);
}

const random = new Random(Number(process.env.GLACIS_SEED ?? Date.now() % 2 ** 31));
const dir = mkdtempSync(join(tmpdir(), `glacis-fuzz-${name}-`));
const { samples, attempt, isCostly, close } = await started(PARSERS[name], dir);
const mutator = new Mutator([...samples, ...more.map((path) => readFileSync(path, 'utf8'))]);
const slowMs = isCostly ? 3000 : 300;
const last = openSync(join(dir, 'last'), 'w');
const kinds = new Set<string>();
const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
let [tried, accepted] = [0, 0];

function keep(input: string, fault: string) {
  const kind = fault.replace(/"[^"]*"|\d+/g, '').slice(0, 70);
  if (kinds.has(kind)) return;
  const file = join(dir, String(kinds.add(kind).size));
  writeFileSync(file, input);
  console.log(`${file}: ${fault.slice(0, 500)}`);
  process.exitCode = 1;
}

console.log(`If this hangs or dies, its input is ${join(dir, 'last')}.`);
for (const end = cpuMs() + Number(seconds) * 1000; cpuMs() < end; tried++) {
  const input = mutator.next(random);
  ftruncateSync(last, writeSync(last, input, 0));
  const start = cpuMs();
  try {
    if (await attempt(input)) accepted++;
  } catch (error) {
    keep(input, error.code === 'ERR_ASSERTION' ? error.message : error.stack.split('\n').slice(0, 4).join('\n'));
  }
  if (cpuMs() - start > slowMs)
    keep(input, `slow: ${Math.round(cpuMs() - start)} ms, case ${'i'.repeat(kinds.size % 10)}`);
}
await close?.();
console.log(`${name}: ${tried} inputs, ${accepted} accepted, ${kinds.size} kinds of fault.`);
