import { importToYaml } from '../../compiler/formats/iptables-save/to-yaml.js';
import { MAX_POLICY_BYTES } from '../../compiler/formats/source.js';
import { readLimited } from '../files.js';
import { report } from '../report.js';

export interface ImportFlags {
  readonly name: string;
  readonly family?: 'ipv4' | 'ipv6';
}

export function importFiles(paths: readonly string[], { name, family }: ImportFlags): void {
  if (name.trim() === '') throw new Error("the firewall's name is empty");
  const sources = paths.flatMap((path) => {
    const bytes = readLimited(path, MAX_POLICY_BYTES);
    if (!('error' in bytes)) return [{ path, bytes }];
    report([{ file: path, line: 1, severity: 'error', message: `cannot read the file: ${bytes.error}` }]);
    return [];
  });
  if (sources.length < paths.length) return;
  const { text, diagnostics } = importToYaml(sources, {
    name: name.trim(),
    family: family && (family === 'ipv4' ? 4 : 6),
  });
  report(diagnostics);
  if (text !== undefined) process.stdout.write(text);
}
