import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The path of a file of this package, the same from the source as from any chunk of the build. */
export function packageFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('glacis/package.json')), path);
}
