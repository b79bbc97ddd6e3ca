// `npm run bench -- NAME`. A benchmark returns whether it met all its targets.
const BENCHMARKS = {
  fleet: () => import('./fleet.js'),
  compile: () => import('./compile.js'),
  packets: () => import('./packets.js'),
  tables: () => import('./tables.js'),
  console: () => import('./console.js'),
  import: () => import('./import.js'),
  limits: () => import('./limits.js'),
};

const [name = '', ...args] = process.argv.slice(2);
if (Object.hasOwn(BENCHMARKS, name)) {
  const { run } = await BENCHMARKS[name]();
  process.exit((await run(args)) ? 0 : 1);
}
console.error(`Usage: npm run bench -- ${Object.keys(BENCHMARKS).join('|')}`);
process.exit(2);
