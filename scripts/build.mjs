// Bundles the two commands and the library into dist/. With --types, also writes the library's declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { buildConsole } from './build-console.mjs';

const common = { bundle: true, platform: 'node', target: 'node20.19', logLevel: 'warning' };
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// Finding and loading these file by file would be a tenth of the time that a compile takes.
const ON_EVERY_COMPILE = ['commander', 'ip-address', 'saxes', 'yaml'];

rmSync('dist/chunks', { recursive: true, force: true });
await Promise.all([
  buildConsole(),
  build({
    ...common,
    entryPoints: {
      glacis: 'cli/main.ts',
      compiler: 'compiler/index.ts',
      'compile-worker': 'controller/plans/worker.ts',
      'inspect-worker': 'controller/inspection/worker.ts',
      demo: 'cli/demo/main.ts',
      'demo-probe': 'cli/demo/probe.ts',
    },
    outdir: 'dist',
    format: 'esm',
    external: Object.keys(dependencies).filter((name) => !ON_EVERY_COMPILE.includes(name)),
    // Its build for Node looks for debugging switches in the environment at every token, and then prints the tokens.
    alias: { yaml: './node_modules/yaml/browser/index.js' },
    // Less to parse at each start. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    // Some bundled packages are CommonJS, and ask for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    // Each command's code is a chunk of its own, so that `compile` never loads the controller.
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  }),
  build({
    ...common,
    entryPoints: ['agent/main.ts'],
    outfile: 'dist/glacis-agent.cjs',
    format: 'cjs',
    // gRPC asks for it only to serve channelz and load reports, which the agent does not.
    external: ['@grpc/proto-loader'],
  }),
]);
for (const command of ['dist/glacis.js', 'dist/glacis-agent.cjs']) chmodSync(command, 0o755);

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { stdio: 'inherit' });
}
