import { isSelfContained, MAX_YAML_BYTES } from '../../../compiler/formats/source.js';
import type { PlanBody } from '../../../controller/api.js';
import { readLimited, sizeOf } from '../../files.js';
import type { Loaded } from '../../load.js';

type Upload = Pick<PlanBody, 'path' | 'content' | 'externals' | 'firewalls'>;

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

/** A policy with the files and addresses that it needs. If there is none, the reason has been reported. */
export async function uploadOf(path: string, chosen?: string[]): Promise<Upload | undefined> {
  const bytes = chosen ? undefined : plainFile(path);
  // The controller reads the policy anyway, so it is parsed here only to find out what else it needs.
  if (bytes && isSelfContained(bytes)) return { path, content: base64(bytes), externals: { files: {}, names: {} } };
  const loaded = await loadChosen(path, chosen);
  if (!loaded) return undefined;
  const files = Object.entries(loaded.externals.files).map(
    ([name, file]) => [name, file instanceof Uint8Array ? base64(file) : file] as const,
  );
  return {
    path,
    content: base64(loaded.bytes),
    externals: { files: Object.fromEntries(files), names: loaded.externals.names },
    firewalls: chosen && loaded.units.map(({ name }) => name),
  };
}

function plainFile(path: string): Uint8Array | undefined {
  // A pipe has no size, so it is left unread.
  const bytes = sizeOf(path) > 0 ? readLimited(path, MAX_YAML_BYTES) : undefined;
  return bytes instanceof Uint8Array ? bytes : undefined;
}

/** The policy with what the named firewalls need. A cluster's name stands for its members. */
async function loadChosen(path: string, [first, ...others]: string[] = []): Promise<Loaded | undefined> {
  const { loadPolicy } = await import('../../load.js');
  let all = await loadPolicy(path, first);
  for (const name of others) {
    const more = all && (await loadPolicy(path, name));
    if (!all || !more) return undefined;
    const files = { ...all.externals.files, ...more.externals.files };
    const names = { ...all.externals.names, ...more.externals.names };
    all = { ...all, units: [...all.units, ...more.units], externals: { files, names } };
  }
  return all;
}
