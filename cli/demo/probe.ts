// The demo's servers and clients: `serve HOST PORT...` answers HTTP, and `connect ADDRESS PORT` tries one connection.
// `traffic FLOW...` keeps making connections, and `relay PORT` offers a local port on the console's socket.
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { text } from 'node:stream/consumers';
import { printable } from '../../compiler/diagnostic.js';
import { CONSOLE_SOCKET, relay } from './relay.js';
import { makeTraffic } from './traffic.js';

const CONNECT_TIMEOUT_MS = 1200;

async function serve(host: string, ports: string[]): Promise<void> {
  for (const port of ports) {
    const server = createServer(({ socket }, response) => {
      response.end(`${host} answers on ${socket.localAddress}:${socket.localPort}, and sees ${socket.remoteAddress}\n`);
    });
    await once(server.listen(Number(port), '0.0.0.0'), 'listening');
  }
  console.log('ready');
}

function connect(host: string, port: string): void {
  const fail = (outcome: string): never => {
    console.log(outcome);
    process.exit(1);
  };
  const request = get({ host, port, agent: false }, (response) => {
    text(response).then(
      (body) => console.log(printable(body.trim())),
      (error: Error) => fail(error.message),
    );
  });
  request.on('error', ({ code = '', message }: NodeJS.ErrnoException) => {
    fail(['ECONNREFUSED', 'EHOSTUNREACH'].includes(code) ? 'refused' : message);
  });
  request.on('socket', (socket) => {
    // Looks once more after the timer, in case this process was the slow one.
    const timer = setTimeout(() => setImmediate(() => socket.connecting && fail('no answer')), CONNECT_TIMEOUT_MS);
    socket.once('connect', () => clearTimeout(timer));
  });
}

const [command, host, ...ports] = process.argv.slice(2);
if (command === 'serve' && host) await serve(host, ports);
else if (command === 'connect' && host && ports[0]) connect(host, ports[0]);
else if (command === 'traffic' && host) await makeTraffic([host, ...ports]);
else if (command === 'relay' && host) {
  await relay({ path: CONSOLE_SOCKET }, { host: '127.0.0.1', port: Number(host) });
  console.log('ready');
} else {
  console.error('Usage: connect ADDRESS PORT');
  process.exitCode = 2;
}
