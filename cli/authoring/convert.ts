import { convertPolicy } from '../../compiler/formats/convert.js';
import { formatOf } from '../../compiler/formats/source.js';
import { readPolicyFile } from '../load.js';
import { report } from '../report.js';
import { during } from '../progress.js';

export interface ConvertFlags {
  readonly to: 'yaml' | 'fwb';
  readonly keepIds?: boolean;
}

export async function convert(path: string, { to, keepIds }: ConvertFlags): Promise<void> {
  const read = await readPolicyFile(path);
  if (!read || process.exitCode) return;
  const format = formatOf(read.bytes);
  if (format === to) throw new Error(`${path} is in that format already`);
  if (format === 'iptables-save' && to === 'yaml') throw new Error(`${path} is a dump: use "glacis import"`);
  const { text, diagnostics, differs } = during('Converting, and comparing the result', () =>
    convertPolicy(read.policy, to, { keepIds }),
  );
  report(diagnostics);
  if (text === undefined) return;
  process.stdout.write(text);
  if (differs) process.exitCode = 1;
}
