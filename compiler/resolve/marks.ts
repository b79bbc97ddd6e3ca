/** The bits of the packet mark that say which Route rule matched. */
export const ROUTE_BITS = { mask: 0xf0000000, shift: 28 } as const;

/** The bits of the connection mark that say which NAT rule matched, under the order `before-policy`. */
export const NAT_BITS = { mask: 0x0fff0000, shift: 16 } as const;

/** What is left for tags on a firewall that uses either. Elsewhere a tag is the whole mark. */
export const SHARED_TAG_MASK = 0x0000ffff;
export const WHOLE_MARK = 0xffffffff;
