import { writeFile } from 'node:fs/promises';
import { STARTERS } from './starters.js';

export type Starter = keyof typeof STARTERS;

export interface InitFlags {
  readonly name?: string;
  readonly out: string;
}

export async function init(kind: Starter, { name = kind, out }: InitFlags): Promise<void> {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_.-]*$/u.test(name))
    throw new Error('the name must be letters, digits, "_", "." and "-"');
  const text = STARTERS[kind](name);
  if (out === '-') return void process.stdout.write(text);
  await writeFile(out, text, { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EEXIST' ? new Error(`${out} exists already; choose another file with --out`) : error;
  });
  console.log(
    `Wrote ${out}. Edit it, and then:\n  glacis check ${out}\n  sudo glacis apply ${out} --confirm-within 60`,
  );
}
