// Reads the sources of run-time sets on the host itself.
import { isIP } from 'node:net';
import { posix } from 'node:path';
import { addressList, isEmpty, readTable, TableError } from '../../../compiler/address-list/index.js';
import { Unfit, type Listed, type Slot } from '../device.js';
import { ScriptError, type RootShell } from '../transport/root-shell.js';
import { quoted } from '../../../compiler/formats/shell.js';

/** Where an agent looks too. */
const TABLE_DIR = '/etc/glacis/tables';
/** A table is parsed on the controller's own thread. */
const MAX_TABLE_BYTES = 8 * 1024 * 1024;

/** A script that ran and failed speaks against the rules. Any other error is the connection's. */
export function unfit(error: unknown): never {
  throw error instanceof ScriptError ? new Unfit(error.message) : error;
}

export async function readTableFile(shell: RootShell, { source, table }: Slot, last?: Listed): Promise<Listed> {
  const path = posix.resolve(TABLE_DIR, source);
  if (!path.startsWith(`${TABLE_DIR}/`) || /\p{Cc}/u.test(path)) throw new Unfit(`its file is outside ${TABLE_DIR}`);
  const answer = await shell
    .bytes(
      `file=${quoted(path)}
      fail() { printf '%s\\n' "$file $1" >&2; exit 1; }
      [ -f "$file" ] || fail 'is missing on the host'
      [ $(wc -c <"$file") -le ${MAX_TABLE_BYTES} ] || fail 'is over ${MAX_TABLE_BYTES >> 20} MiB, which takes an agent'
      version=$(cksum <"$file")
      echo "$version"
      [ "$version" = ${quoted(last?.version ?? '')} ] || cat "$file"
      [ "$version" = "$(cksum <"$file")" ] || fail 'is being written'`,
    )
    .catch(unfit);
  const end = answer.indexOf('\n');
  const version = answer.toString('latin1', 0, end);
  if (version === last?.version) return last;
  try {
    const { addresses, badLineCount, blank } = readTable(answer.subarray(end + 1), table, MAX_TABLE_BYTES);
    if (blank) throw new TableError('it is blank; if that is right, leave a comment line in it');
    return { addresses, version, badLines: badLineCount };
  } catch (error) {
    throw new Unfit(`${path}: ${(error as Error).message}`);
  }
}

export async function readName(shell: RootShell, { source, families }: Slot): Promise<Listed> {
  if (!/^\w[\w.-]{0,252}$/.test(source)) throw new Unfit('it is not a host name');
  // Only some systems have `ahosts`. On the others `hosts` gives one family, and `host` is there for both.
  const said = await shell.run(`
    for kind in ahosts ahostsv4 ahostsv6 hosts; do getent $kind ${source} 2>/dev/null || true; done
    [ "$(uname -s)" = Linux ] || host ${source} 2>/dev/null | awk '/ has (IPv6 )?address / { print $NF }'`);
  const found = said
    .split('\n')
    .map((line) => line.trim().split(/\s/)[0]!)
    .filter((word) => families.includes(isIP(word)) && !word.startsWith('::ffff:'));
  const addresses = addressList(found);
  if (isEmpty(addresses)) throw new Unfit(`the host finds no address for ${source}`);
  return { addresses };
}
