import { bsdChanges, isShown, type NetworkChange } from '../../proto/applying/network-changes.js';
import type { HostSettings } from '../plan.js';
import type { Document } from '../state/document.js';
import { failureOf, messageOf } from '../system/errors.js';
import { run } from '../system/run.js';
import type { Changes } from './changes.js';
import type { Failure } from './ip.js';

/** A BSD route cannot be marked as ours, so the command that undoes each change is written down before it is made. */
export async function convergeBsdNetwork(host: HostSettings, changes: Document<Changes>): Promise<Failure[]> {
  let wanted: NetworkChange[];
  try {
    wanted = bsdChanges(host);
  } catch (error) {
    return [{ subject: 'routes', detail: messageOf(error), fatal: true }];
  }
  const drops = new Set(wanted.map(({ drop }) => drop.join(' ')));
  const journal = (): readonly string[] => changes.value.undo ?? [];
  const stale = journal().filter((drop) => !drops.has(drop));
  // It may have gone with its interface.
  for (const drop of stale.toReversed()) await failureOf(() => run(drop.split(' ')));
  if (stale.length > 0) await changes.update({ undo: journal().filter((drop) => drops.has(drop)) });

  const failures: Failure[] = [];
  const probed = new Map<string, string>();
  for (const change of wanted) {
    const [probe, drop] = [change.probe.join(' '), change.drop.join(' ')];
    if (!probed.has(probe)) probed.set(probe, await run(change.probe).catch(() => ''));
    if (isShown(change, probed.get(probe)!)) continue;
    const isNew = !journal().includes(drop);
    if (isNew) await changes.update({ undo: [...journal(), drop] });
    const detail = await failureOf(() => run(change.add));
    if (!detail) continue;
    // What stood in its way is someone else's.
    if (isNew) await changes.update({ undo: journal().filter((other) => other !== drop) });
    failures.push({ subject: change.subject, detail, fatal: change.isEssential });
  }
  return failures;
}
