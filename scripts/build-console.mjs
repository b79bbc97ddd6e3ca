// Bundles controller/web into dist/console, unless that is up to date.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { BETWEEN_LICENCES, licencesOf } from './licences.mjs';

const OUT = 'dist/console';
const PAGE = 'controller/web/index.html';
const STAMP = 'node_modules/.glacis-console';

function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files) {
    const { size, mtimeMs } = statSync(file, { throwIfNoEntry: false }) ?? {};
    hash.update(`${file} ${size} ${mtimeMs}\n`);
  }
  return hash.digest('hex');
}

export async function buildConsole() {
  const last = existsSync(STAMP) && JSON.parse(readFileSync(STAMP, 'utf8'));
  if (last && last.fingerprint === fingerprint(last.files)) return;

  const { metafile, outputFiles } = await build({
    entryPoints: { console: 'controller/web/main.tsx', icon: 'controller/web/icon.svg' },
    outdir: OUT,
    publicPath: '/console',
    entryNames: '[name]-[hash]',
    chunkNames: '[name]-[hash]',
    assetNames: '[name]-[hash]',
    loader: { '.woff2': 'file', '.svg': 'copy' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: ['chrome123', 'firefox121', 'safari17.5'],
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  rmSync(OUT, { recursive: true, force: true });
  mkdirSync(OUT, { recursive: true });
  for (const { path, contents } of outputFiles) writeFileSync(path, contents);
  const names = outputFiles.map(({ path }) => basename(path));
  const page = readFileSync(PAGE, 'utf8').replace(/\{(\w+)\.(\w+)\}/g, (_, name, type) =>
    names.find((each) => each.startsWith(`${name}-`) && each.endsWith(`.${type}`)),
  );
  const inputs = Object.keys(metafile.inputs);
  writeFileSync(join(OUT, 'index.html'), page);
  writeFileSync(join(OUT, 'licences.txt'), licencesOf('The console', inputs).join(BETWEEN_LICENCES));

  const own = inputs.filter((file) => !file.includes('node_modules/'));
  const files = [
    ...own,
    PAGE,
    'package-lock.json',
    'scripts/build-console.mjs',
    'scripts/licences.mjs',
    join(OUT, 'index.html'),
  ];
  writeFileSync(STAMP, JSON.stringify({ files, fingerprint: fingerprint(files) }));
}
