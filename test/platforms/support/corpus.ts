/** Compiles every firewall of one platform in a folder of `.fwb` files, and has a reader judge each result. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readLimited } from '../../../cli/files.js';
import { compileFirewall, listFirewalls, readPolicy } from '../../../compiler/index.js';
import { listExternals } from '../../../compiler/resolve/externals.js';
import { disagreements, type Subject } from './agreement.js';
import { Host } from './host.js';

export interface CorpusOptions {
  /** As the files spell it. */
  readonly platform: string;
  readonly only?: RegExp;
  readonly packets?: number;
  readonly verify?: boolean;
}

function* runCorpus(
  { target, reader }: Subject,
  folder: string,
  { platform, only, packets = 1000, verify }: CorpusOptions,
) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.fwb'));
  for (const file of files.sort().map((name) => join(folder, name))) {
    const bytes = readFileSync(file);
    const { policy } = bytes.includes(`platform="${platform}"`) ? readPolicy(bytes, file) : { policy: undefined };
    if (!policy) continue;
    const needs = listExternals(policy);
    // No name server is asked: every name has the same address.
    const externals = {
      files: Object.fromEntries(needs.files.map((name) => [name, readLimited(resolve(dirname(file), name), 1 << 26)])),
      names: Object.fromEntries(needs.names.map((name) => [name, ['203.0.113.80', '2001:db8:80::80']])),
    };
    for (const { name } of listFirewalls(policy).filter(
      (each) => each.platform === platform && (only?.test(each.name) ?? true),
    )) {
      const { artifact, firewall, diagnostics } = compileFirewall(policy, name, { target, externals, verify });
      const errors = diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
      const host = firewall && new Host(firewall);
      let differences: string[] = [];
      try {
        if (artifact && host) differences = disagreements(reader, artifact, host, host.packets(1, packets));
      } catch (error) {
        differences = [`the reader refuses the text: ${(error as Error).message}`];
      }
      yield { file, name, artifact, host, diagnostics, errors, differences };
    }
  }
}

/** Prints a line for each firewall that is refused or misjudged, and the totals. */
export function reportCorpus(subject: Subject, folder: string, options: CorpusOptions): void {
  const totals = { firewalls: 0, compiled: 0, agreed: 0 };
  for (const { file, name, artifact, errors, differences } of runCorpus(subject, folder, options)) {
    totals.firewalls++;
    if (artifact) totals.compiled++;
    if (artifact && differences.length === 0) totals.agreed++;
    else
      console.log(
        `${file} ${name}: ${artifact ? `${differences.length} differ: ${differences[0]}` : errors.join('; ')}`,
      );
  }
  console.log(totals);
  if (totals.agreed < totals.compiled) process.exitCode = 1;
}
