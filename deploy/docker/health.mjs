// Exits 0 while the controller in this container is ready, whatever its --listen.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

const url = new URL('/readyz', JSON.parse(readFileSync(`${process.env.GLACIS_DATA_DIR}/client.json`, 'utf8')).url);
// With --tls-cert the URL has the public name, which may lead to another replica.
if (!/^[\d.]+$|^\[/.test(url.hostname)) url.hostname = '127.0.0.1';
const { get } = await import(url.protocol === 'https:' ? 'node:https' : 'node:http');
// No secret is sent, and the request stays in the container.
const [{ statusCode }] = await once(get(url, { rejectUnauthorized: false }), 'response');
process.exit(statusCode === 200 ? 0 : 1);
