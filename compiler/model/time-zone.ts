const known = new Map<string, string>();

/** A zone's IANA name in its usual spelling. */
export function parseTimeZone(timeZone: string): string | undefined {
  const key = timeZone.toLowerCase();
  try {
    if (!known.has(key)) known.set(key, new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone);
    return known.get(key);
  } catch {
    return undefined;
  }
}
