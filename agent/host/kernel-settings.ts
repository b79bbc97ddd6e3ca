import { readFile, writeFile } from 'node:fs/promises';
import { BSD_SETTINGS, forwardingFirst } from '../../proto/applying/kernel-settings.js';
import type { HostSettings } from '../plan.js';
import type { Document } from '../state/document.js';
import { failureOf } from '../system/errors.js';
import { IS_LINUX } from '../system/platform.js';
import { run } from '../system/run.js';
import type { Changes } from './changes.js';
import type { Failure } from './ip.js';

function nameOf(key: string): string {
  const name = IS_LINUX ? `/proc/sys/net/${key}` : BSD_SETTINGS.get(key);
  if (!name) throw new Error('only Linux has it');
  return name;
}

async function read(key: string): Promise<string> {
  const text = await (IS_LINUX ? readFile(nameOf(key), 'utf8') : run(['sysctl', '-n', nameOf(key)]));
  return text.trim().replace(/\s+/g, ' ');
}

function write(key: string, value: string): Promise<unknown> {
  return IS_LINUX ? writeFile(nameOf(key), value, { flag: 'r+' }) : run(['sysctl', '-w', `${nameOf(key)}=${value}`]);
}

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
    const detail = await failureOf(async () => (await read(key)) === value || write(key, value));
    if (!wanted.has(key)) delete originals[key];
    else if (detail) failures.push({ subject: `kernel setting ${key}`, detail, fatal: false });
  }
  if (released.length > 0) await changes.update({ kernel: originals });
  return failures;
}
