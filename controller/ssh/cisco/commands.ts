// What IOS and ASA say differently, and how to read what they print.
import type { Artifact } from '../../../proto/messages.js';
import type { Release } from '../device.js';

export interface Dialect {
  readonly name: string;
  readonly target: string;
  readonly setUp: readonly string[];
  /** Lists who is logged in, and from where. */
  readonly users: string;
  /** Writes this text, in place of any before it, in a list that no interface uses. */
  mark(text: string): string[];
}

const LIST = 'GLACIS_RELEASE';

export const IOS: Dialect = {
  name: 'IOS',
  target: 'iosacl',
  setUp: ['terminal length 0', 'terminal width 511'],
  users: 'show users',
  mark: (text) => [
    ...[`ip access-list standard ${LIST}`, 'exit', `no ip access-list standard ${LIST}`],
    ...[`ip access-list standard ${LIST}`, `remark ${text}`, 'exit'],
  ],
};

export const ASA: Dialect = {
  name: 'ASA',
  target: 'pix',
  setUp: ['terminal pager 0'],
  users: 'show ssh sessions',
  mark: (text) => [`object-group network ${LIST}`, `description ${text}`, 'exit'],
};

export function dialectOf(version: string): Dialect | undefined {
  if (/Adaptive Security Appliance|PIX Security Appliance|FWSM Firewall/.test(version)) return ASA;
  return /\bIOS\b(?![ -]XR)/.test(version) ? IOS : undefined;
}

export const SHOW_MARK = 'show running-config | include glacis-release';

/** A configuration is marked as unfinished before its first line, and with its release after its last. */
export const UNFINISHED = 'glacis-release unfinished';
export const markOf = ({ id, serial, revision, sets }: Release): string =>
  `glacis-release ${id} ${serial} ${revision} ${sets}`;

export function markedIn(text: string): Release | undefined {
  const [, id, serial, revision, sets] = /glacis-release ([\da-f]+) (\d{1,15}) (\d{1,15}) (\w+)/.exec(text) ?? [];
  return id && sets ? { id, serial: Number(serial), revision: Number(revision), sets } : undefined;
}

export interface Line {
  readonly number: number;
  readonly text: string;
}

export function linesOf({ files }: Artifact): Line[] {
  return files
    .flatMap(({ content }) => content.split('\n'))
    .map((text, index) => ({ number: index + 1, text: text.trim() }))
    .filter(({ text }) => text !== '' && !text.startsWith('!'));
}

/** The first line that says that a command failed. Warnings and notes are not failures. */
export function errorIn(output: string): string | undefined {
  const isError =
    /^(%(?!\s*(warning|info|note)\b)|ERROR\b|Usage:|Type help or|Command (authorization failed|rejected))/i;
  return output
    .split('\n')
    .map((line) => line.trim())
    .find((line) => isError.test(line));
}

/** An ASA's routes cannot be cleared first without cutting the session, and it complains of one that it has. */
export function isRepeatedRoute(line: string, error: string): boolean {
  return /^(ipv6 )?route /.test(line) && /already exists/i.test(error);
}

/** Saving would have the restart bring back the very rules that it is to undo. Commands may be abbreviated. */
export function defeatsTimer(line: string): boolean {
  return /^(do(-exec)? +)?(wr(i|it|ite)?|copy?|rel(o|oa|oad)?|conf[a-z]* +(con|rev|rep)[a-z]*)( |$)/i.test(line);
}

/** As much of a line as can be shown: some hold a secret. */
export function shown(text: string): string {
  return text.replace(
    /\b(snmp-server|community|password|passwd|secret|key|key-string|pre-shared-key|copy)\b .*/i,
    '$1 …',
  );
}

export const placeOf = ({ number, text }: Line): string => `${number ? `line ${number}, ` : ''}\`${shown(text)}\``;

/** The client's address of this session, if the list of users makes it plain. */
export function clientIn(users: string): string | undefined {
  const own = /^[ \t]*\*.*/m.exec(users)?.[0] ?? users;
  const addresses = new Set(own.match(/\b\d{1,3}(\.\d{1,3}){3}\b/g));
  return addresses.size === 1 ? [...addresses][0] : undefined;
}
