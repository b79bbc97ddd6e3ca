import type { Origin } from '../../resolve/resolved.js';
import { commentText } from '../bsd-text.js';
import { provenance } from '../linux/text.js';
import { summaryOf } from '../summary.js';

/** A comment that says which rule of the policy the next lines come from. */
export function heading(origin: Origin): string {
  const summary = summaryOf(origin);
  return `# ${provenance(origin)}${summary && summary !== origin.id ? `: ${commentText(summary)}` : ''}`;
}
