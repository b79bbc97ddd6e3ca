export function isoTime(ms: number): string {
  return new Date(ms).toISOString();
}

/** Null for no time, and for what an agent's broken clock may send. */
export function optionalTime(ms: number | bigint | null | undefined): string | null {
  return ms ? (new Date(Number(ms)).toJSON() ?? null) : null;
}
