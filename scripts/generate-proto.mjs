// Writes the code and types for proto/*.proto into proto/generated/, or into the folder that is given.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const folder = process.argv[2] ?? 'proto/generated';
const pbjs = createRequire(import.meta.url).resolve('protobufjs-cli/bin/pbjs');
const unused = ['create', 'verify', 'delimited', 'typeurl', 'service'].map((part) => `--no-${part}`);
const output = ['--target', 'static-module', '--wrap', 'esm', '--root', 'glacis', '--dts', ...unused];

mkdirSync(folder, { recursive: true });
execFileSync(
  process.execPath,
  [pbjs, ...output, '--out', join(folder, 'messages.js'), 'proto/bundle.proto', 'proto/fleet.proto'],
  { stdio: 'inherit' },
);
