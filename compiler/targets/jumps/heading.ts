import { printable } from '../../diagnostic.js';
import type { Origin } from '../../resolve/resolved.js';
import { provenance } from '../linux/text.js';

/** A comment that says which rule of the policy the next lines come from. */
export function heading(origin: Origin): string {
  const comment = origin.position < 0 ? '' : printable(origin.comment.trim().split(/\r?\n|\\n/, 1)[0] ?? '');
  return `# ${provenance(origin)}${comment && `: ${comment.replaceAll('\\', '_').slice(0, 120)}`}`;
}
