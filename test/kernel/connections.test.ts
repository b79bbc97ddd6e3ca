/** Whole connections between a client and a server, through a firewall. */
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { cable } from '../../cli/demo/namespace.js';
import { Machine } from '../agent/support/machine.js';
import { applyOn } from '../lab/packet-lab.js';
import { artifactOf, fwb, type FirewallSpec } from '../support/fwb.js';
import { scratch } from '../support/scratch.js';

const [CLIENT, SERVER, PUBLIC] = ['10.1.0.5', '192.0.2.9', '10.1.0.1'];
const REFUSE = { action: 'Reject' };

async function network(target: string, policy: FirewallSpec) {
  const machines = await Promise.all([Machine.create(), Machine.create(), Machine.create()]);
  const [client, firewall, server] = machines;
  onTestFinished(() => Promise.all(machines.map((machine) => machine.close())));
  await cable([firewall.host, 'eth1', '10.1.0.1/24'], [client.host, 'eth0', `${CLIENT}/24`, '10.1.0.6/24']);
  await cable([firewall.host, 'eth0', '192.0.2.1/24'], [server.host, 'eth0', `${SERVER}/24`]);
  await Promise.all([
    client.host.ip('route add default via 10.1.0.1'),
    server.host.ip('route add default via 192.0.2.1'),
  ]);
  const spec = { ...policy, options: { linux24_ip_forward: 1, ...policy.options } };
  await applyOn(firewall.host, scratch(), fwb(spec), target);
  for (const port of [80, 81])
    await server.listen(SERVER, port, (socket) =>
      socket.once('data', () => socket.write(`${socket.remoteAddress} ${port}`)),
    );

  return {
    firewall,
    /** What the server says of the connection (whom it sees, and on which port), or why there is none. */
    async call(address, port, from = CLIENT) {
      const socket = await client.connect(address, port, from).catch((error) => error);
      if (socket instanceof Error) return /E[A-Z]+/.exec(socket.message)?.[0];
      socket.write('hello');
      return String((await once(socket, 'data'))[0]);
    },
    /** Sends datagrams of one flow, each answered before the next. */
    async converse(port, count) {
      const [listener, sender] = await Promise.all([server.udp(SERVER, port), client.udp(CLIENT)]);
      listener.on('message', (_, peer) => listener.send('an answer', peer.port, peer.address));
      for (let n = 0; n < count; n++) {
        sender.send('ping', port, SERVER);
        await once(sender, 'message');
      }
    },
    async counted(ruleId) {
      const { name } = artifactOf(spec, target).counters.find((counter) => counter.ruleId === ruleId)!;
      const listing = await firewall.sh(
        target === 'nftables' ? `nft list counter inet glacis ${name}` : `iptables-save -c | grep ${name}`,
      );
      const counts = [...listing.matchAll(/packets (\d+) bytes (\d+)|^\[(\d+):(\d+)\]/gm)].map((found) =>
        found.slice(1).filter(Boolean).map(Number),
      );
      return counts.reduce(([packets, bytes], more) => [packets + more[0], bytes + more[1]], [0, 0]);
    },
  };
}

describe.each(['nftables', 'iptables'])('%s', (target) => {
  const nat = [
    { dst: PUBLIC, srv: 'tcp/8080', toDst: SERVER, toSrv: 'tcp/80' },
    { src: CLIENT, toSrc: 'eth0' },
  ];

  it('answers through both translations, with the policy between them', async () => {
    const { call } = await network(target, {
      nat,
      policy: [{ src: '10.1.0.0/24', dst: SERVER, srv: 'tcp/80' }, REFUSE],
    });
    expect(await call(PUBLIC, 8080)).toBe('192.0.2.1 80');
    expect(await call(PUBLIC, 8080, '10.1.0.6')).toBe('10.1.0.6 80');
    expect(await call(SERVER, 81)).toBe('ECONNREFUSED');
  });

  it('applies only the first NAT rule before the policy, which sees all of it', async () => {
    const policy = [{ src: '192.0.2.1', srv: 'tcp/81' }, { src: CLIENT, dst: SERVER, srv: 'tcp/80' }, REFUSE];
    const { call } = await network(target, { nat, policy, options: { glacis_nat_order: 'before-policy' } });
    expect(await call(PUBLIC, 8080)).toBe(`${CLIENT} 80`);
    expect(await call(SERVER, 81)).toBe('192.0.2.1 81');
    expect(await call(SERVER, 80)).toBe('ECONNREFUSED');
    expect(await call(SERVER, 81, '10.1.0.6')).toBe('ECONNREFUSED');
  });

  it('limits the connections of each source', async () => {
    const { call } = await network(target, {
      policy: [{ ...REFUSE, srv: 'tcp/80', options: { connlimit_value: 2 } }, {}],
    });
    const answers = [
      await call(SERVER, 80),
      await call(SERVER, 80),
      await call(SERVER, 80),
      await call(SERVER, 80, '10.1.0.6'),
    ];
    expect(answers).toEqual([`${CLIENT} 80`, `${CLIENT} 80`, 'ECONNREFUSED', '10.1.0.6 80']);
  });

  it("lets replies through by stateless rules, by their flags and by their connection's tag", async () => {
    const stateless = { options: { stateless: true } };
    const established = '<TCPService src_range_start="80" src_range_end="80" dst_range_start="0" established="True"/>';
    const { call } = await network(target, {
      options: { accept_established: false },
      policy: [
        { srv: 'tcp/81', action: 'Continue', tag: 5, options: { ipt_mark_connections: true } },
        { srv: 'tag/5', ...stateless },
        { srv: 'tcp/80', ...stateless },
        { srv: established },
      ],
    });
    expect([await call(SERVER, 80), await call(SERVER, 81)]).toEqual([`${CLIENT} 80`, `${CLIENT} 81`]);
  });

  it('counts first packets on Accept, and every packet that reaches it on Accounting', async () => {
    const accounting = (id, more) => ({ id, action: 'Accounting', ...more });
    const { converse, counted } = await network(target, {
      policy: [
        accounting('requests', { src: [CLIENT, '10.1.0.0/24'], srv: 'udp' }),
        accounting('both', { src: CLIENT, dst: SERVER, srv: 'udp/7', options: { glacis_count_replies: true } }),
        accounting('wire', { itf: 'eth0', srv: 'udp' }),
        { id: 'early', srv: 'udp/8' },
        accounting('late', { src: CLIENT, srv: 'udp' }),
        { id: 'last' },
      ],
    });
    await converse(7, 10);
    await converse(8, 5);
    const [request, answer] = [28 + 'ping'.length, 28 + 'an answer'.length];
    expect(await Promise.all(['requests', 'both', 'wire', 'early', 'late'].map(counted))).toEqual([
      [15, 15 * request],
      [20, 10 * (request + answer)],
      [30, 15 * (request + answer)],
      [1, request],
      [10, 10 * request],
    ]);
  });

  it('clamps the segment size', async () => {
    const { call, firewall } = await network(target, {
      options: { clamp_mss_to_mtu: true },
      policy: [{ srv: 'tcp/81', action: 'Custom', options: { custom_str: '-j TCPMSS --set-mss 900' } }, {}],
    });
    const sizes = [1260, 900].map((size) => `tcp flags == syn tcp option maxseg size ${size} counter;`).join(' ');
    await firewall.sh(
      `ip link set eth0 mtu 1300; nft 'table ip seen { chain c { type filter hook postrouting priority 300; ${sizes} }; }'`,
    );
    await Promise.all([call(SERVER, 80), call(SERVER, 81)]);
    expect((await firewall.sh('nft list table ip seen')).match(/packets \d+/g)).toEqual(['packets 1', 'packets 1']);
  });
});

it('iptables tells the ports of a bridge apart', async () => {
  const machines = await Promise.all([Machine.create(), Machine.create(), Machine.create()]);
  const [left, bridge, right] = machines;
  onTestFinished(() => Promise.all(machines.map((machine) => machine.close())));
  await cable([bridge.host, 'port0'], [left.host, 'eth0', '10.1.0.5/24']);
  await cable([bridge.host, 'port1'], [right.host, 'eth0', '10.1.0.6/24']);
  await bridge.host.ip('link add br0 up type bridge', 'link set port0 master br0', 'link set port1 master br0');
  const policy = fwb({
    interfaces: { br0: 'unnumbered', port0: 'unnumbered', port1: 'unnumbered' },
    options: { bridging_fw: true },
    policy: [{ itf: 'port0', dir: 'Inbound' }, { action: 'Deny' }],
  });
  await applyOn(bridge.host, scratch(), policy.replace(/name="port\d"/g, '$& bridgeport="True"'), 'iptables');

  const [listener, sender] = await Promise.all([right.udp('10.1.0.6', 7), left.udp('10.1.0.5', 7)]);
  const denied = async () => /\[(\d+):\d+\] -A \S*FORWARD .*-j DROP/.exec(await bridge.sh('iptables-save -c'))![1];
  listener.send('back', 8, '10.1.0.5');
  await expect.poll(denied, { timeout: 20_000 }).toBe('1');
  sender.send('forth', 7, '10.1.0.6');
  expect(String((await once(listener, 'message'))[0])).toBe('forth');
});
