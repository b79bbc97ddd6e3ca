import { createHmac } from 'node:crypto';
import { pinOf } from '../../../controller/ssh/transport/host-keys.js';

export interface KnownKeys {
  readonly trusted: string[];
  readonly revoked: string[];
}

/** A host's keys in OpenSSH's `known_hosts`. As there, a line that cannot be read is skipped. */
export function knownKeys(text: string, host: string, port: number): KnownKeys {
  const name = (port === 22 ? host : `[${host}]:${port}`).toLowerCase();
  const [trusted, revoked] = [new Set<string>(), new Set<string>()];
  for (const line of text.split(/[\r\n]+/)) {
    const words = line.trim().split(/\s+/);
    const marker = words[0]!.startsWith('@') ? words.shift()!.toLowerCase() : '';
    const [patterns = '#', , key] = words;
    if (patterns.startsWith('#') || !key || !['', '@revoked'].includes(marker) || !namesHost(patterns, name)) continue;
    (marker ? revoked : trusted).add(pinOf(Buffer.from(key, 'base64')));
  }
  return { trusted: [...trusted], revoked: [...revoked] };
}

function namesHost(patterns: string, name: string): boolean {
  const [, salt, hash] = /^\|1\|([^|]+)\|([^|]+)$/.exec(patterns) ?? [];
  if (salt) return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash;
  const matching = patterns
    .toLowerCase()
    .split(',')
    .filter((pattern) => fits(pattern.replace(/^!/, ''), name));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/** With `*` and `?`. It goes back only to the last star, so no pattern is slow. */
function fits(pattern: string, name: string): boolean {
  let [at, star, resume] = [0, -1, 0];
  for (let index = 0; index < name.length;) {
    if (pattern[at] === '*') [star, resume] = [at++, index];
    else if (pattern[at] === '?' || pattern[at] === name[index]) [at, index] = [at + 1, index + 1];
    else if (star < 0) return false;
    else [at, index] = [star + 1, ++resume];
  }
  return /^\**$/.test(pattern.slice(at));
}
