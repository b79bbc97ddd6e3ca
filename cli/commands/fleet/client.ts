import { request as http, type IncomingMessage } from 'node:http';
import { request as https } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatDiagnostic } from '../../../compiler/diagnostic.js';
import { API_PREFIX, MAX_PAGE_SIZE, MAX_PUSH_BYTES, type ErrorBody, type Page } from '../../../controller/api.js';
import { clearProgress } from '../../progress.js';
import { findConnection, type ClientOptions, type Connection } from './connection.js';

const CONNECT_TIMEOUT_MS = 15_000;
const READ_TIMEOUT_MS = 120_000;
const MAX_TRIES = 5;

type Query = Record<string, string | number | boolean | undefined>;

/** The request may not have reached the controller or its database, as opposed to being refused by it. */
export class UnreachableError extends Error {}

export class ApiClient {
  private readonly connection: Connection;

  constructor(options: ClientOptions) {
    this.connection = findConnection(options);
  }

  async get<T>(path: string): Promise<T> {
    return this.json<T>(await this.bytes(path));
  }

  async delete(path: string): Promise<void> {
    await this.bytes(path, undefined, 'DELETE');
  }

  async post<T>(path: string, body: object = {}): Promise<T> {
    const encoded = Buffer.from(JSON.stringify(body));
    if (encoded.length > MAX_PUSH_BYTES) throw new Error(`the request passes the limit of ${MAX_PUSH_BYTES >> 20} MiB`);
    return this.json<T>(await this.bytes(path, encoded));
  }

  /** Every page of a list, or its first `most` items. */
  async list<T>(path: string, query: Query = {}, most = Infinity): Promise<T[]> {
    const items: T[] = [];
    for (let after: string | undefined; ;) {
      const limit = Math.min(MAX_PAGE_SIZE, most - items.length);
      const page = await this.get<Page<T>>(withQuery(path, { ...query, limit, after }));
      items.push(...page.items);
      if (page.next === null || items.length >= most) return items;
      after = page.next;
    }
  }

  async bytes(path: string, body?: Buffer, method = body ? 'POST' : 'GET', tries = 1): Promise<Buffer> {
    let response: IncomingMessage;
    let content: Buffer;
    try {
      response = await this.send(method, path, body);
      content = await buffer(response);
    } catch (error) {
      throw new UnreachableError(`cannot reach the controller at ${this.connection.url.origin}: ${explain(error)}`);
    }
    const { statusCode = 0 } = response;
    if (statusCode < 300) return content;
    const { error } = this.json<Partial<ErrorBody>>(content, statusCode);
    if (error?.code === 'rate-limit' && tries < MAX_TRIES)
      return sleep(1000).then(() => this.bytes(path, body, method, tries + 1));
    clearProgress();
    for (const diagnostic of error?.diagnostics ?? []) console.error(formatDiagnostic(diagnostic));
    throw new (statusCode >= 500 ? UnreachableError : Error)(
      error?.message ? withHint(error.message) : `the controller answered with status ${statusCode}`,
    );
  }

  private send(method: string, path: string, body?: Buffer): Promise<IncomingMessage> {
    const { url, token, ca } = this.connection;
    return new Promise((resolve, reject) => {
      const request = (url.protocol === 'https:' ? https : http)(url, {
        method,
        path: url.pathname.replace(/\/$/, '') + API_PREFIX + path,
        headers: { authorization: `Bearer ${token}`, ...(body && { 'content-type': 'application/json' }) },
        ca,
        agent: false,
        timeout: CONNECT_TIMEOUT_MS,
      });
      // A push takes as long as its compilation, which the controller limits.
      request
        .setTimeout(body ? 0 : READ_TIMEOUT_MS)
        .on('timeout', () => request.destroy(new Error('it does not answer')));
      request.on('socket', (socket) => socket.setKeepAlive(true, CONNECT_TIMEOUT_MS));
      request.on('response', resolve).on('error', reject).end(body);
    });
  }

  private json<T>(content: Buffer, status?: number): T {
    try {
      return JSON.parse(content.toString()) as T;
    } catch {
      throw new Error(
        `${this.connection.url.origin} did not answer as a controller does${status ? ` (status ${status})` : ''}`,
      );
    }
  }
}

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)] as [string, string]],
  );
  return `${path}?${new URLSearchParams(given).toString()}`;
}

export function firewallPath(name: string): string {
  return `/firewalls/${encodeURIComponent(name)}`;
}

function withHint(message: string): string {
  const [, kind] = /^there is no (firewall|revision|rollout|token) [^:;]*$/.exec(message) ?? [];
  const command = kind === 'firewall' ? 'status' : kind === 'revision' ? 'revisions' : kind;
  return command ? `${message}; \`glacis ${command}\` lists them` : message;
}

function explain(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  if (code === 'EPROTO') return 'it does not speak TLS';
  if (/SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/.test(code))
    return 'its certificate is not trusted: give its ca.pem with --ca';
  return message || code;
}
