import type { InterfaceAddress } from '../../proto/applying/interfaces.js';
import type { HostSettings } from '../plan.js';
import type { Interfaces } from '../slots/interfaces.js';
import type { Document } from '../state/document.js';
import { failureOf } from '../system/errors.js';
import { run } from '../system/run.js';
import type { Changes } from './changes.js';
import { address, device, familyFlag, type Failure } from './ip.js';

const entryOf = (found: InterfaceAddress): string => `${found.address}/${found.length} ${found.device}`;
const withoutLength = (entry: string): string => entry.replace(/\/\d+/, '');

/** Tries them all in one run of `ip`, and returns its complaints. */
async function change(verb: 'add' | 'delete', entries: readonly string[]): Promise<string | undefined> {
  const commands = entries.map((entry) => {
    // A deprecated IPv6 address is answered for, but never chosen as the source of the host's own connections.
    const flags = verb === 'add' && familyFlag(entry.split(' ')[0]!) === '-6' ? ' nodad preferred_lft 0' : '';
    return `address ${verb} ${entry.replace(' ', ' dev ')}${flags}\n`;
  });
  return entries.length > 0
    ? failureOf(() => run(['ip', '-force', '-batch', '-'], { input: commands.join('') }))
    : undefined;
}

/**
 * Adds the addresses that the host lacks, and deletes those of ours that are no longer wanted. One that someone else
 * assigned stays theirs.
 */
export async function convergeAddresses(
  extras: HostSettings['addresses'],
  changes: Document<Changes>,
  interfaces: Interfaces,
): Promise<Failure[]> {
  if (extras.length + changes.value.addresses.length === 0) return [];
  const wanted = new Set(
    extras.map((extra) => {
      const [host = '', length = host.includes(':') ? 128 : 32] = extra.address.split('/');
      return `${address(host)}/${Number(length)} ${device(extra.device)}`;
    }),
  );
  const before = new Set((await interfaces.read()).map(entryOf));
  const stale = new Set(changes.value.addresses.filter((entry) => before.has(entry) && !wanted.has(entry)));
  const staying = new Set([...before].filter((entry) => !stale.has(entry)).map(withoutLength));
  const missing = [...wanted].filter((entry) => !staying.has(withoutLength(entry)));
  if (stale.size + missing.length === 0 && changes.value.addresses.every((entry) => before.has(entry))) return [];

  const journal = async (addresses: string[]): Promise<void> => {
    if (addresses.join() !== changes.value.addresses.join()) await changes.update({ addresses });
  };
  await journal([...new Set([...changes.value.addresses, ...missing])]);
  const complaints = [await change('delete', [...stale]), await change('add', missing)];
  const after = new Set((await interfaces.read()).map(entryOf));
  await journal(changes.value.addresses.filter((entry) => after.has(entry)));
  return complaints.flatMap((detail, index) =>
    detail ? [{ subject: `${index === 0 ? 'old ' : ''}addresses for NAT`, detail, fatal: false }] : [],
  );
}
