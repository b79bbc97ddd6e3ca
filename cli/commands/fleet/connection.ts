import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isLoopback } from '../../../controller/addresses.js';
import { CLIENT_FILE_VERSION, defaultDataDir, FILES } from '../../../controller/data-directory.js';

export interface ClientOptions {
  readonly dataDir?: string;
  readonly url?: string;
  readonly tokenFile?: string;
  readonly ca?: string;
  readonly json?: boolean;
}

export interface Connection {
  readonly url: URL;
  readonly token: string;
  readonly ca?: string;
}

/** Options and the environment first, then the data directory. Its token never goes to a URL from elsewhere. */
export function findConnection(options: ClientOptions): Connection {
  const given = options.tokenFile ? readAscii(options.tokenFile) : process.env.GLACIS_TOKEN || undefined;
  const ca = options.ca ? readAscii(options.ca) : undefined;
  if (options.url) {
    const url = checkUrl(options.url);
    if (given === undefined)
      throw new Error('a controller at a URL needs a token: set GLACIS_TOKEN, or give --token-file');
    return { url, token: checkToken(given), ca };
  }
  const dataDir = options.dataDir || defaultDataDir();
  const { url, ownCa } = readClientFile(dataDir);
  return {
    url: checkUrl(url),
    token: checkToken(given ?? readAdminToken(dataDir)),
    ca: ca ?? (ownCa ? readAscii(join(dataDir, FILES.ca)) : undefined),
  };
}

/** A token or PEM file, however it was saved: this drops a byte-order mark, carriage returns and UTF-16's zeros. */
export function readAscii(path: string): string {
  try {
    return readFileSync(path, 'latin1').replace(/[^\n -~]/g, '');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'there is no such file' : code === 'EACCES' ? 'permission denied' : message;
    throw new Error(`cannot read ${path}: ${cause}`, { cause: error });
  }
}

/** Only the controller that made the token has its file: not a later replica, nor one that was restored. */
function readAdminToken(dataDir: string): string {
  const path = join(dataDir, FILES.adminToken);
  if (existsSync(path)) return readAscii(path);
  throw new Error(`there is no ${path}: give --token-file, or start the controller once with --reset-admin-token`);
}

function readClientFile(dataDir: string): { url: string; ownCa: boolean } {
  const path = join(dataDir, FILES.client);
  let file: { version: number; url: string; ownCa: boolean };
  try {
    file = JSON.parse(readFileSync(path, 'utf8')) as typeof file;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(
      code === 'ENOENT'
        ? `no controller is running with the data directory ${dataDir}: start one with \`glacis controller\`, or give --data-dir or --url`
        : `cannot read ${path}: ${code === 'EACCES' ? "run this as the controller's user, or give --url and a token" : message}`,
      { cause: error },
    );
  }
  if (file.version !== CLIENT_FILE_VERSION) throw new Error(`a newer Glacis wrote ${path}: upgrade this one`);
  return file;
}

function checkToken(text: string): string {
  const token = text.trim();
  if (!/^[\w-]+$/.test(token)) throw new Error('the API token is not one word of letters, digits, _ and -');
  if (/^glacis\d+_/.test(token)) throw new Error("this is an agent's enrolment token, not an API token");
  return token;
}

function checkUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'https:') return url;
  if (url?.protocol !== 'http:') throw new Error("the controller's URL must look like https://HOST:7480");
  if (isLoopback(url.hostname.replace(/^\[|\]$/g, ''))) return url;
  throw new Error(`http://${url.host} would carry the token unencrypted: use https://`);
}
