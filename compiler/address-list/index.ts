// Address tables and the sets that they hold. The agent shares this folder, so it imports nothing else of ours.
export { differingRanges, intersect, subtract, union } from './algebra.js';
export { addressList, readEntry } from './entry.js';
export { holdingOf } from './holding.js';
export { overlapping } from './overlapping.js';
export { cidrsOf, fillHostBits, firstCidrs, formatAddress, PrefixCursor, sizeOf } from './prefixes.js';
export { FAMILIES, isEmpty, NO_ADDRESSES, rangesOf, sameAddresses, sameRanges, WORDS } from './ranges.js';
export type { AddressList, Family } from './ranges.js';
export { MAX_TABLE_BYTES, TableError } from './reading.js';
export type { Selection } from './selection.js';
export { readTable, type Table } from './table.js';
export { decodeText } from './text.js';
export { isUrl, withoutSecrets } from './url.js';
