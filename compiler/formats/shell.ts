/** Any text as one word of a POSIX shell. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The same for people to read: with no quotes where it needs none. */
export function shellWord(text: string): string {
  return /^[\w.,:/+=@%-]+$/.test(text) ? text : quoted(text);
}
