import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';

/** No answer that holds a secret is this long. */
const MIN_BYTES = 16 * 1024;

/** Packs long texts for browsers, which may be on a slow link. The work is done off the event loop. */
export async function compress({ headers }: FastifyRequest, reply: FastifyReply, body: unknown): Promise<unknown> {
  if (!(typeof body === 'string' || Buffer.isBuffer(body)) || body.length < MIN_BYTES) return body;
  const isWanted = headers['sec-fetch-site'] !== undefined && /\bgzip\b/.test(headers['accept-encoding'] ?? '');
  if (!isWanted || String(reply.getHeader('content-type')).startsWith('font/')) return body;
  void reply.headers({ 'content-encoding': 'gzip', vary: 'accept-encoding' });
  return promisify(gzip)(body, { level: 3 });
}
