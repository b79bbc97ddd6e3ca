const SCHEME = '[a-z][a-z\\d+.-]*://';
const URL_START = new RegExp(`^${SCHEME}`, 'i');
/** A whole text, or a quotation in the name of a table that was written in place. */
const URLS = new RegExp(`^${SCHEME}.*|(?<=")${SCHEME}(?:[^"\\\\]|\\\\.)*`, 'gis');

export const isUrl = (source: string): boolean => URL_START.test(source);

/** A table's source or name as it may be shown: a URL's user name, password and query often hold a key. */
export function withoutSecrets(text: string): string {
  return text.replace(URLS, (url) => {
    const [, scheme, authority = '', rest = ''] = /^([^/]*\/\/)([^/?#]*)(.*)$/s.exec(url)!;
    // A password with a bare `/`, `?` or `#` runs on into the rest, and nothing says where it ends.
    if (/[:@]/.test(authority) && rest.includes('@')) return `${scheme}…`;
    return scheme + authority.slice(authority.lastIndexOf('@') + 1) + rest.replace(/[?#].*/s, '');
  });
}
