import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { request, withQuery } from '../data/client.js';
import { baseName } from '../ui/format.js';
import { MAIN, type Draft } from './draft.js';
import { readText, type FileText } from './file-text.js';

const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** A file of a revision. With no revision, it waits. */
export function useStoredFile(revision: number | undefined, file: string): UseQueryResult<FileText> {
  return useQuery({
    queryKey: ['fixed', 'file', revision, file],
    enabled: revision !== undefined,
    structuralSharing: false,
    queryFn: async ({ signal }) => {
      const response = await request(withQuery(`/revisions/${revision}/policy`, { file }), { signal });
      return readText(new Uint8Array(await response.arrayBuffer()));
    },
  });
}

/** Which of a policy's files a diagnostic speaks of. An included file is named from the policy's own folder. */
export function fileAt(reported: string, path: string, names: readonly string[]): string {
  if (reported === path) return MAIN;
  const folder = path.slice(0, -baseName(path).length);
  const pathOf = (name: string): string =>
    new URL(name.replace(/[%?#:]/g, encodeURIComponent), 'file:///a/b/c/d/e/').pathname;
  return names.find((name) => name === reported || pathOf(folder + name) === pathOf(reported)) ?? MAIN;
}

function isPolicy({ text }: FileText): boolean {
  return /^\s*<(\?xml|!DOCTYPE|FWObjectDatabase)|^\s*["{]*glacis"?\s*:|^\*(filter|nat|mangle|raw)\s*$/im.test(
    text.slice(0, 65_536),
  );
}

/** Takes in uploaded files. One that the policy has, or lacks, goes in that place. Another policy replaces it. */
export async function withUploads(current: Draft, uploads: readonly File[], wanted: readonly string[]): Promise<Draft> {
  const large = uploads.find(({ size }) => size > MAX_FILE_BYTES);
  if (large) throw new Error(`${large.name} is over ${MAX_FILE_BYTES >> 20} MiB`);
  const read = await Promise.all(
    uploads.map(async (file) => ({ name: file.name, content: readText(new Uint8Array(await file.arrayBuffer())) })),
  );
  const placeOf = (name: string): string | undefined => {
    const places = [...new Set(wanted)].filter((each) => baseName(each) === name);
    if (places.length > 1) throw new Error(`${name} could be ${places.join(' or ')}: use glacis push for this policy`);
    if (places[0]) return places[0];
    const mention = new RegExp(`(?:^|[\\s"'[,])([\\w./-]*/${name.replace(/\W/g, '\\$&')})(?=$|[\\s"'\\],}])`, 'm');
    return read.map(({ content }) => mention.exec(content.text)?.[1]?.replace(/^\.\//, '')).find(Boolean);
  };
  // An included file starts as a policy does, so the policy is the one that no other names.
  const isNamed = (name: string): boolean =>
    wanted.some((each) => baseName(each) === name) ||
    read.some((other) => other.name !== name && other.content.text.replace(/^\s*#.*/gm, '').includes(name));
  const [main, second] = read.filter(({ name, content }) => !isNamed(name) && isPolicy(content));
  if (second) throw new Error(`${main!.name} and ${second.name} are both policies: upload one of them`);
  const stray = !main && read.find(({ name }) => !isNamed(name));
  if (stray)
    throw new Error(
      `${stray.name} is no policy (YAML with "glacis: 1", .fwb or iptables-save), nor a file that this one names`,
    );

  const placed = read.map((it) => [it === main ? MAIN : (placeOf(it.name) ?? it.name), it.content] as const);
  const files = { ...current.files, ...Object.fromEntries(placed) };
  const isAnother = main && main.name !== baseName(current.path);
  return isAnother ? { base: current.base, target: current.target, path: main.name, files } : { ...current, files };
}
