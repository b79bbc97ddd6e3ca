import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { compileFirewall, printsAsProcessed } from '../compiler/compile.js';
import { printable } from '../compiler/diagnostic.js';
import type { Artifact } from '../compiler/targets/artifact.js';
import { tuneEngine } from './engine.js';
import { loadPolicy, type Selection } from './load.js';
import { report } from './report.js';
import { during, step } from './progress.js';

export interface CompileFlags extends Selection {
  readonly out?: string;
  readonly optimize: boolean;
  readonly verify?: boolean;
  readonly explain?: string;
}

interface Output {
  readonly name: string;
  readonly text: string;
}

export async function compile(path: string, flags: CompileFlags): Promise<void> {
  tuneEngine(path);
  const loaded = await loadPolicy(path, flags.firewall);
  if (!loaded) return;
  const outputs = loaded.units.flatMap(({ name, firewall }, index, { length }) => {
    const { artifact, explanation, diagnostics } = during(step('Compiling', name, index, length), () =>
      compileFirewall(loaded.policy, name, { ...flags, externals: loaded.externals }),
    );
    report(diagnostics);
    if (!artifact && loaded.units.length > 1)
      report([{ ...firewall.at, severity: 'note', message: `firewall "${name}" was not compiled` }]);
    if (artifact && flags.verify)
      console.error(printable(`glacis: verified: the rules of "${name}" are equal to its policy${extentOf(artifact)}`));
    if (explanation) return showExplanation(name, explanation);
    return artifact ? outputsOf(name, artifact) : [];
  });

  if (flags.out !== undefined) {
    await mkdir(flags.out, { recursive: true });
    for (const { name, text } of outputs) {
      await writeFile(join(flags.out, name), text);
      console.log(join(flags.out, name));
    }
  } else if (outputs.length === 1 && loaded.units.length === 1) {
    process.stdout.write(outputs[0]?.text ?? '');
  } else if (outputs.length > 0) {
    // The headings are deliberately no comments: piped into a loader, the mixture must fail before it does anything.
    process.stdout.write(outputs.map(({ name, text }) => `==> ${name} <==\n${text}`).join('\n'));
    console.error('glacis: note: these files are shown for reading; add --out DIR to get them in a form that loads');
  }
}

function extentOf({ target }: Artifact): string {
  return printsAsProcessed(target) ? '' : `, up to the step that lays them out for ${target}`;
}

function showExplanation(firewall: string, lines: readonly string[]): Output[] {
  if (lines.length === 0) throw new Error(`firewall "${firewall}" has no such rule, or it can match no packet`);
  console.log(lines.map(printable).join('\n'));
  return [];
}

function outputsOf(firewall: string, { files }: Artifact): Output[] {
  // Escaping, unlike replacing, cannot give two firewalls one file.
  const escape = (character: string): string => Buffer.from(character).toString('hex').replace(/../g, '%$&');
  const stem = firewall.replace(/^[.-]|[^\p{L}\p{N}_.@ -]/gu, escape);
  return files.map(({ name, preamble, content }) => ({
    name: `${stem}.${name.replace(/^glacis\./, '')}`,
    text: preamble + content,
  }));
}
