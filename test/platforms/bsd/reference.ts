/** Firewall Builder's own output, as files that the readers take. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const PLATFORMS = { ipfilter: 'ipf', ipfw: 'ipfw' };

export const hasReference = (target: string) => !spawnSync(`fwb_${PLATFORMS[target]}`, ['-V']).error;

export function runReference(target: string, file: string, folder: string, name: string) {
  const { stdout, stderr } = spawnSync(`fwb_${PLATFORMS[target]}`, ['-f', file, '-d', folder, name], {
    encoding: 'utf8',
  });
  if (!existsSync(join(folder, `${name}.fw`))) throw new Error(stdout + stderr);
  return referenceFiles(target, folder, name);
}

function referenceFiles(target: string, folder: string, name: string) {
  const read = (suffix: string) =>
    existsSync(join(folder, name + suffix)) ? readFileSync(join(folder, name + suffix), 'utf8') : '';
  // For ipfw it writes a shell script.
  const commands = [...read('.fw').matchAll(/^"\$IPFW" ((?:add|set) .*?)(?: *\|\| exit 1)? *$/gm)].map(
    ([, command]) => command,
  );
  const files =
    target === 'ipfw'
      ? { 'ipfw.rules': commands.join('\n') }
      : { 'ipf.conf': read('-ipf.conf'), 'ipnat.conf': read('-nat.conf') };
  return Object.entries(files).map(([name, content]) => ({ name, preamble: '', content }));
}
