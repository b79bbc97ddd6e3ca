/** Firewall Builder's own compiler for pf, as a source of rulesets that Glacis did not write. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Reader } from '../support/agreement.js';
import { parse } from './parser.js';
import { journeys } from './reader.js';

/** The file of rules that `fwb_pf` writes. Its exit status says nothing. */
export function compileWithFwb(file: string, name: string): string {
  const folder = dirname(file);
  const { error, stderr } = spawnSync('fwb_pf', ['-f', file, '-d', folder, name], {
    encoding: 'utf8',
    env: { ...process.env, QT_QPA_PLATFORM: 'offscreen' },
  });
  const written = join(folder, `${name}.conf`);
  if (error || !existsSync(written)) throw new Error(`fwb_pf wrote no rules: ${error?.message ?? stderr}`);
  return written;
}

/** Reads such a file, with the anchors that it loads. It has no opinion of labels and logs. */
export function readerOf(path: string, release: number): Reader {
  const ruleset = parse(readFileSync(path, 'utf8'), release);
  const anchors = new Map(
    [...ruleset.loads].map(([name, file]) => [
      name,
      parse(readFileSync(join(dirname(path), basename(file)), 'utf8'), release),
    ]),
  );
  return (_, host) => {
    const follow = journeys(ruleset, host, { table: () => [], anchor: (name) => anchors.get(name) });
    return (packet) => {
      const { verdict, out, src, dst, dport, passages = [] } = follow(packet) ?? {};
      if (!verdict || passages.some(({ met, hasState }) => hasState && met.length === 0)) return undefined;
      return verdict === 'pass' ? { verdict, out, src, dst, dport } : { verdict };
    };
  };
}
