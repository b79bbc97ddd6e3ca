import type { Observed } from './drivers/driver.js';
import { digest } from './system/digest.js';

export const fingerprintOf = ({ parts }: Observed): string =>
  digest(...[...parts].sort().flatMap((part) => `${part.join('\n')}\n\n`));

/** How `after` differs from `before`, given that their fingerprints do. */
export function describeChanges(before: Observed['parts'] | undefined, after: Observed['parts']): string[] {
  if (after.size === 0) return ['all our rules were deleted'];
  if (!before) return ['our rules were changed while no agent was running'];
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((part) => before.get(part) !== after.get(part))
    .map((part) => `${part} was ${!before.has(part) ? 'added' : after.has(part) ? 'changed' : 'deleted'}`);
}
