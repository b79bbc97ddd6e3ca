import type { Diagnostic } from '../../../compiler/diagnostic.js';
import { API_PREFIX, CSRF_HEADER, MAX_PAGE_SIZE, type ErrorBody, type Page, type SessionView } from '../../api.js';
import { session, wasCutOff } from './session.js';

export type Query = Readonly<Record<string, string | number | boolean | null | undefined>>;

export class ApiFailure extends Error {
  constructor(
    /** 0 if there was no answer. */
    readonly status: number,
    message: string,
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}

/** Leaves out what is empty. */
export function withQuery(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([key, value]) => ((value ?? '') === '' ? [] : [[key, String(value)]]));
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs).toString()}` : path;
}

export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const used = session.value;
  const headers = new Headers(init.headers);
  if (used) headers.set(CSRF_HEADER, used.csrfToken);
  if (init.body) headers.set('content-type', 'application/json');
  const response = await fetch(API_PREFIX + path, { ...init, headers }).catch((error: unknown) => {
    throw init.signal?.aborted ? error : new ApiFailure(0, 'the controller does not answer');
  });
  if (response.ok) return response;
  const { error } = (await response.json().catch(() => ({}))) as Partial<ErrorBody>;
  const isOver = response.status === 401 || error?.code === 'csrf';
  if (isOver && used && used === session.value && !headers.has('authorization')) {
    wasCutOff.set(true);
    session.set(null);
  }
  throw new ApiFailure(response.status, error?.message ?? `the answer was ${response.status}`, error?.diagnostics);
}

export async function get<T>(path: string, query?: Query, signal?: AbortSignal): Promise<T> {
  return (await request(withQuery(path, query), { signal })).json() as Promise<T>;
}

export async function post<T>(path: string, body: object = {}, signal?: AbortSignal): Promise<T> {
  return (await request(path, { method: 'POST', body: JSON.stringify(body), signal })).json() as Promise<T>;
}

/** Every page of a list. */
export async function list<T>(path: string, query?: Query, signal?: AbortSignal): Promise<T[]> {
  const items: T[] = [];
  for (let after: string | null = ''; after !== null;) {
    const page: Page<T> = await get(path, { ...query, limit: MAX_PAGE_SIZE, after }, signal);
    items.push(...page.items);
    after = page.next;
  }
  return items;
}

export async function signIn(token: string): Promise<void> {
  if (/^glacis\d+_/.test(token)) throw new Error("this is an agent's enrolment token, not an API token");
  if (!/^[\w-]+$/.test(token)) throw new Error('an API token is one word that starts with glacis_api_');
  const response = await request('/session', { method: 'POST', headers: { authorization: `Bearer ${token}` } });
  const view = (await response.json()) as SessionView;
  wasCutOff.set(false);
  session.set(view);
}

/** Forgetting our half makes the cookie useless, so this holds even if the controller is away. */
export async function signOut(): Promise<void> {
  await request('/session', { method: 'DELETE' }).catch(() => undefined);
  wasCutOff.set(false);
  session.set(null);
}

export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function download(name: string, path: string, query?: Query): Promise<void> {
  save(name, await (await request(withQuery(path, query))).blob());
}
