import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { notFound } from '../http/errors.js';
import { packageFile } from '../package-file.js';
import { newSecret } from '../secrets.js';

const PAGE = 'index.html';
const TYPES: Readonly<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.txt': 'text/plain; charset=utf-8',
};

/** The nonce is for the editor's style sheet alone. No script is inline, and no string can become markup. */
function contentSecurityPolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join('; ');
}

/** The built console. It is read once, so an upgrade in place never mixes two releases. */
@Injectable()
export class Pages {
  private files?: Map<string, Buffer>;

  /** A name with a dot is a file. Any other is a page, which the console finds for itself. */
  async serve(name: string, reply: FastifyReply): Promise<Buffer | string> {
    const files = (this.files ??= await readAll(packageFile('dist/console')));
    if (name.includes('.')) {
      const [content, type] = [files.get(name), TYPES[extname(name)]];
      if (!content || !type) throw notFound('file', name);
      const isHashed = /-[A-Z\d]{8}\./.test(name);
      void reply.type(type).header('cache-control', isHashed ? 'public, max-age=31536000, immutable' : 'no-cache');
      return content;
    }
    const nonce = newSecret();
    void reply.type('text/html; charset=utf-8').headers({
      'content-security-policy': contentSecurityPolicy(nonce),
      'referrer-policy': 'no-referrer',
      'cross-origin-opener-policy': 'same-origin',
    });
    return String(files.get(PAGE)).replace('{nonce}', nonce);
  }
}

async function readAll(folder: string): Promise<Map<string, Buffer>> {
  const read = async (name: string): Promise<[string, Buffer]> => [name, await readFile(join(folder, name))];
  return new Map(await Promise.all((await readdir(folder)).map(read)));
}
