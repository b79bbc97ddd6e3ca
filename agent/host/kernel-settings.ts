import { readFile, writeFile } from 'node:fs/promises';
import { forwardingFirst } from '../../proto/applying/kernel-settings.js';
import type { HostSettings } from '../plan.js';
import type { Document } from '../state/document.js';
import { failureOf } from '../system/errors.js';
import type { Changes } from './changes.js';
import type { Failure } from './ip.js';

const pathOf = (key: string): string => `/proc/sys/net/${key}`;
const read = async (key: string): Promise<string> => (await readFile(pathOf(key), 'utf8')).trim().replace(/\s+/g, ' ');

/** Sets these, and gives those that we set earlier their old values back. */
export async function convergeKernelSettings(
  settings: HostSettings['kernel'],
  changes: Document<Changes>,
): Promise<Failure[]> {
  const wanted = new Map(settings.map(({ key, value }) => [key, value]));
  const originals = { ...changes.value.kernel };
  const released = Object.entries(originals).filter(([key]) => !wanted.has(key));
  // One setting can change others, as `ip_forward` does, so all are read first, and forwarding is written first.
  const unknown = [...wanted.keys()].filter((key) => !(key in originals));
  for (const key of unknown) await failureOf(async () => (originals[key] = await read(key)));
  if (unknown.some((key) => key in originals)) await changes.update({ kernel: { ...originals } });

  const failures: Failure[] = [];
  for (const [key, value] of forwardingFirst([...released, ...wanted], ([key]) => key)) {
    const detail = await failureOf(
      async () => (await read(key)) === value || writeFile(pathOf(key), value, { flag: 'r+' }),
    );
    if (!wanted.has(key)) delete originals[key];
    else if (detail) failures.push({ subject: `kernel setting ${key}`, detail, fatal: false });
  }
  if (released.length > 0) await changes.update({ kernel: originals });
  return failures;
}
