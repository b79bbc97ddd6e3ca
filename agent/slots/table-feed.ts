import type { Selection } from '../../compiler/address-list/index.js';
import { backoff, jittered } from '../system/time.js';
import type { Reach } from './reach.js';
import type { Origin, Snapshot, Urgency } from './source.js';
import { parseTable } from './table-content.js';

const DEFAULT_REFRESH_SECONDS = 3600;
const FIRST_RETRY_MS = 2000;

export function tableFeed(url: string, options: Selection & { refreshSeconds?: number }, reach: Reach): Origin {
  const intervalMs = (options.refreshSeconds || DEFAULT_REFRESH_SECONDS) * 1000;
  return {
    isLocal: false,
    async read(last: Snapshot | undefined, urgency: Urgency) {
      const { download } = await import('./download.js');
      const body = await download(url, { reach, version: urgency === 'due' ? last?.version : undefined });
      if (!body) return last!;
      return {
        ...parseTable(body.bytes, options, { last, force: urgency === 'force', isFeed: true }),
        version: body.version,
      };
    },
    nextReadMs: (failures) => (failures === 0 ? jittered(intervalMs) : backoff(failures, FIRST_RETRY_MS, intervalMs)),
  };
}
