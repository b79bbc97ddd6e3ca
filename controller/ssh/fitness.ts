import { isUrl } from '../../compiler/address-list/index.js';
import type { Slot } from './device.js';

/** Why no push over SSH could give these run-time sets what the policy asks, if none could. */
export function needsAgent(slots: readonly Pick<Slot, 'label' | 'kind' | 'source' | 'table'>[]): string | undefined {
  for (const { label, kind, source, table } of slots) {
    if (kind === 'table' && isUrl(source))
      return `the table "${label}" is a URL, which only an agent fetches: have cron download it to a file`;
    if (table?.dropConnections) return `the table "${label}" drops connections, which takes an agent`;
  }
  return undefined;
}
