import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const GIVE_UP_MS = 900;

/** Makes connections for ever, at a rate that swells and fades. Each flow is `ADDRESS:PORT:PER_SECOND`. */
export async function makeTraffic(flows: readonly string[]): Promise<void> {
  const run = async (flow: string, index: number): Promise<void> => {
    const [host, port, rate] = flow.split(':');
    for (;;) {
      const socket = connect({ host, port: Number(port), timeout: GIVE_UP_MS });
      socket.on('timeout', () => socket.destroy()).on('error', () => undefined);
      socket.resume().end('GET / HTTP/1.0\r\n\r\n');
      const swell = 1 + 0.7 * Math.sin(Date.now() / (50_000 + 17_000 * index) + index);
      await sleep((-Math.log(1 - Math.random()) * 1000) / (Number(rate) * swell));
    }
  };
  await Promise.all(flows.map(run));
}
