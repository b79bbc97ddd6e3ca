import { ADDRESS } from './policy.js';

const [TYPE_A, SERVER_FAILURE] = [1, 2];

/** A DNS server on the lab's server, which gives every name `address` for a second, or fails if there is none. */
export async function serveDns(lab, address) {
  const dns = { at: `${ADDRESS.server}:5353`, address };
  const socket = await lab.server.udp(ADDRESS.server, 5353);
  socket.on('message', (query, peer) => {
    const end = query.indexOf(0, 12) + 5;
    const answers = dns.address && query.readUInt16BE(end - 4) === TYPE_A ? 1 : 0;
    const header = [query[0], query[1], 0x81, 0x80 | (dns.address ? 0 : SERVER_FAILURE), 0, 1, 0, answers, 0, 0, 0, 0];
    const record = answers ? [0xc0, 12, 0, TYPE_A, 0, 1, 0, 0, 0, 1, 0, 4, ...dns.address.split('.').map(Number)] : [];
    socket.send(Buffer.from([...header, ...query.subarray(12, end), ...record]), peer.port, peer.address);
  });
  return dns;
}
