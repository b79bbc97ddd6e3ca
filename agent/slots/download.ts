import { lookup } from 'node:dns';
import { once } from 'node:events';
import { get as getHttp, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { get as getHttps } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { gunzipSync } from 'node:zlib';
import { MAX_TABLE_BYTES } from '../../compiler/address-list/index.js';
import { codeOf } from '../system/errors.js';
import { hostnameOf, type Reach } from './reach.js';

const MOST_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export const LIMITS = { connectMs: 5000, idleMs: 30_000, totalMs: 120_000, bytes: MAX_TABLE_BYTES };

export interface Download {
  readonly reach: Reach;
  /** From an earlier download, to ask for the body only if it has changed. */
  readonly version?: string;
  readonly limits?: typeof LIMITS;
}

export interface Body {
  readonly bytes: Buffer;
  readonly version: string;
}

/** Returns a whole body, or nothing if it is still `version`. Its errors never repeat the URL, which may hold a key. */
export async function download(
  source: string,
  { reach, version, limits = LIMITS }: Download,
): Promise<Body | undefined> {
  if (!URL.canParse(source)) throw new Error('its URL is malformed');
  if (!/^https?:/i.test(source)) throw new Error('its URL is neither HTTP nor HTTPS');
  const conditions = JSON.parse(version ?? '{}') as OutgoingHttpHeaders;
  const signal = AbortSignal.timeout(limits.totalMs);
  let url = new URL(source);
  try {
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const response = await request(url, conditions, { reach, limits, signal });
      const { statusCode = 0, headers } = response;
      if (statusCode === 200) {
        const validators = { 'if-none-match': headers.etag, 'if-modified-since': strongDate(response) };
        return { bytes: await readBody(response, limits.bytes), version: JSON.stringify(validators) };
      }
      response.destroy();
      if (statusCode === 304 && Object.keys(conditions).length > 0) return undefined;
      if (!REDIRECTS.has(statusCode) || !headers.location) throw new Error(`the server answered ${statusCode}`);
      const next = new URL(headers.location, url);
      if (next.protocol !== 'https:' && next.protocol !== url.protocol)
        throw new Error(`it redirects to ${next.protocol}`);
      url = next;
    }
  } catch (error) {
    throw signal.aborted ? new Error(`the download took more than ${limits.totalMs / 1000} s`) : error;
  }
  throw new Error(`it redirects more than ${MOST_REDIRECTS} times`);
}

/** A date has no fractions, so it cannot tell apart two versions from the second in which we asked. */
function strongDate({ headers }: IncomingMessage): string | undefined {
  return headers['last-modified'] === headers.date ? undefined : headers['last-modified'];
}

async function request(
  url: URL,
  conditions: OutgoingHttpHeaders,
  { reach, limits, signal }: Required<Omit<Download, 'version'>> & { signal: AbortSignal },
): Promise<IncomingMessage> {
  const hostname = hostnameOf(url.href) ?? '';
  const closed = (address: string): Error =>
    new Error(`${address} is this host or link-local, which a table's URL may not reach (see --allow-url-network)`);
  if (isIP(hostname) && !reach(hostname, hostname)) throw closed(hostname);
  // The check is on the very addresses that we connect to, so a name cannot change its answer in between.
  const checkedLookup: LookupFunction = (name, options, done) =>
    lookup(name, { ...options, all: true }, (error, found) => {
      const open = error ? [] : found.filter(({ address }) => reach(address, hostname));
      if (!open[0]) done(error ?? closed(found[0]?.address ?? name), []);
      else if (options.all) done(null, open);
      else done(null, open[0].address, open[0].family);
    });

  const headers = { 'user-agent': 'glacis-agent', 'accept-encoding': 'gzip', ...conditions };
  const options = { headers, signal, agent: false, lookup: checkedLookup, timeout: limits.connectMs };
  const outgoing = (url.protocol === 'https:' ? getHttps : getHttp)(url, options);
  outgoing.once('socket', (socket) => socket.once('connect', () => socket.setTimeout(limits.idleMs)));
  outgoing.on('timeout', () => outgoing.destroy(new Error('the server does not answer'))).on('error', () => undefined);
  return ((await once(outgoing, 'response')) as [IncomingMessage])[0];
}

async function readBody(response: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLarge = new Error(`it is larger than ${limit / 2 ** 20} MiB`);
  const cutOff = new Error('the download was cut off');
  const { 'content-length': length, 'content-encoding': encoding, 'transfer-encoding': chunked } = response.headers;
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (Number(length) > limit) throw tooLarge;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > limit) throw tooLarge;
      chunks.push(chunk);
    }
    const bytes = Buffer.concat(chunks);
    if (encoding?.includes('gzip')) return gunzipSync(bytes, { maxOutputLength: limit });
    // With no stated length, only the content can show that it is whole. `10.0.0.0/2` may be the start of a /24.
    const looksWhole = /^$|[\n\]}]\0?$/.test(bytes.toString('latin1', Math.max(0, size - 2))) || bytes[0] === 0x1f;
    if (length === undefined && !chunked && !looksWhole) throw cutOff;
    return bytes;
  } catch (error) {
    throw error === tooLarge || codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge : cutOff;
  } finally {
    response.destroy();
  }
}
