import type { Server } from './server.js';

const TOOLS = 'uname kldload sysctl ifconfig route ipf ipfstat ipnat ippool ipfw'.split(' ');

/** Gives a server the stand-ins for FreeBSD's tools, and returns a way into the stand-in pf. */
export async function dressAsBsd(server: Server) {
  await server.standIn('bsd.sh', ...TOOLS);
  await server.standIn('pfctl.mjs', 'pfctl');
  await server.sh('mkdir -p /etc/rc.d');
  const read = async () => JSON.parse(await server.sh("cat /run/pf.json 2>/dev/null || echo '{}'"));
  return {
    read,
    rules: () => server.sh("pfctl -a '*' -s rules"),
    async edit(change: (pf) => unknown) {
      const pf = await read();
      change(pf);
      await server.write('/run/pf.json', JSON.stringify(pf));
    },
    /** The addresses of the slots' tables. */
    async tables() {
      const all = Object.values((await read()).tables ?? {});
      return all.flatMap(({ isKept, entries }) => (isKept ? [entries.join(' ')] : []));
    },
  };
}
