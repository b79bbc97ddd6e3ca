import type { Origin } from '../resolve/resolved.js';

/** The first line of a rule's comment. Old `.fwb` files spell a line break with a backslash. */
export function summaryOf({ position, comment }: Origin): string {
  return position < 0 ? '' : (comment.trim().split(/\r?\n|\\n/, 1)[0] ?? '');
}
