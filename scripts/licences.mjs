import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A bundle holds copies of the packages that these files are in, so it must hold their licences too. */
export function licencesOf(bundle, files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const read = (file) => readFileSync(join(folder, file), 'utf8').trim();
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(folder).filter((file) => /^((un)?licen[cs]e|notice)/i.test(file));
    return `${[`${bundle} includes ${name} ${version} (${license}).`, ...texts.map(read)].join('\n\n')}\n`;
  });
}

export const BETWEEN_LICENCES = `\n${'-'.repeat(79)}\n\n`;
