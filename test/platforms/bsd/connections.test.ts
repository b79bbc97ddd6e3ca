import { describe, expect, test } from 'vitest';
import type { FirewallSpec } from '../../support/fwb.js';
import { compile, datagram, gateway, OFFICE, TARGETS } from './gateway.js';
import type { Ipfw } from './ipfw.js';

const [SYN_ACK, ACK] = [{ flags: 18 }, { flags: 16 }];
const SPEC: FirewallSpec = {
  policy: [
    { itf: 'lo' },
    { src: '10.1.0.0/24', itf: 'em0', dir: 'Outbound' },
    { dst: '10.2.0.10', srv: 'tcp/8080', log: true },
    { src: '10.1.0.0/24', dst: 'firewall', srv: 'tcp/22' },
    { src: 'firewall', srv: 'udp/53' },
  ],
  nat: [
    { src: '10.1.0.0/24', out: 'em0', toSrc: 'em0' },
    { dst: '192.0.2.1', srv: 'tcp/80', toDst: '10.2.0.10', toSrv: 'tcp/8080' },
  ],
};

describe.each(TARGETS)('%s', (target) => {
  test.each([
    ['fixed', OFFICE, '192.0.2.1'],
    ['dynamic', { ...OFFICE, em0: 'dynamic' }, '100.65.0.2'],
  ])('a connection behind a %s address is translated both ways', (_, interfaces, own) => {
    const { send } = gateway(target, { ...SPEC, interfaces, nat: SPEC.nat!.slice(0, 1) });
    const [request, reply] = ['tcp 10.1.0.10:4000 > 203.0.113.9:80 em1', `tcp 203.0.113.9:80 > ${own}:4000 em0`];
    expect(send(request)).toBe(`tcp ${own}:4000 > 203.0.113.9:80 em0`);
    expect(send(reply, SYN_ACK)).toBe('tcp 203.0.113.9:80 > 10.1.0.10:4000 em1');
    expect(send(request, ACK)).toBe(`tcp ${own}:4000 > 203.0.113.9:80 em0`);
    expect(send(reply.replace(':80', ':81'), SYN_ACK)).toBe('drop');
  });

  test('two clients with the same port are kept apart', () => {
    const { send } = gateway(target, SPEC);
    const ports = ['10', '11'].map((host) => /:(\d+)/.exec(send(`udp 10.1.0.${host}:4000 > 203.0.113.9:53 em1`))![1]);
    expect(send(`udp 203.0.113.9:53 > 192.0.2.1:${ports[1]} em0`)).toBe('udp 203.0.113.9:53 > 10.1.0.11:4000 em1');
    expect(send(`udp 203.0.113.9:53 > 192.0.2.1:${ports[0]} em0`)).toBe('udp 203.0.113.9:53 > 10.1.0.10:4000 em1');
  });

  test('a redirected connection is translated both ways, and logged once', () => {
    const { send, machine } = gateway(target, SPEC);
    const request = 'tcp 203.0.113.9:4000 > 192.0.2.1:80 em0';
    expect(machine.send(datagram(request)).logs).toHaveLength(1);
    expect(send('tcp 10.2.0.10:8080 > 203.0.113.9:4000 em2', SYN_ACK)).toBe('tcp 192.0.2.1:80 > 203.0.113.9:4000 em0');
    expect(send(request, ACK)).toBe('tcp 203.0.113.9:4000 > 10.2.0.10:8080 em2');
    expect(machine.send({ ...datagram(request), ...ACK }).logs).toEqual([]);
  });

  test('a connection straight to a redirected server keeps its addresses', () => {
    const { send } = gateway(target, SPEC);
    send('tcp 203.0.113.9:4000 > 192.0.2.1:80 em0');
    expect(send('tcp 10.1.0.10:4000 > 10.2.0.10:8080 em1')).toBe('tcp 10.1.0.10:4000 > 10.2.0.10:8080 em2');
    expect(send('tcp 10.2.0.10:8080 > 10.1.0.10:4000 em2', SYN_ACK)).toBe('tcp 10.2.0.10:8080 > 10.1.0.10:4000 em1');
  });

  test('both ends of one connection are translated', () => {
    const nat = [{ src: '10.1.0.0/24', dst: '192.0.2.50', toSrc: '10.1.0.1', toDst: '10.1.0.20' }];
    const { send } = gateway(target, { policy: [{ dst: '10.1.0.20' }], nat });
    const [request, translated] = ['tcp 10.1.0.10:4000 > 192.0.2.50:80 em1', 'tcp 10.1.0.1:4000 > 10.1.0.20:80 em1'];
    expect(send(request)).toBe(translated);
    expect(send('tcp 10.1.0.20:80 > 10.1.0.1:4000 em1', SYN_ACK)).toBe('tcp 192.0.2.50:80 > 10.1.0.10:4000 em1');
    expect(send(request, ACK)).toBe(translated);
  });

  test('the servers of a pool take turns, and a connection stays with its own', () => {
    const nat = [{ dst: '192.0.2.50', toDst: ['10.2.0.10', '10.2.0.13'] }];
    const { send } = gateway(target, { policy: [{ dst: '10.2.0.0/24' }], nat });
    const servers = [1, 2, 1].map((port) => / > (.*):/.exec(send(`udp 203.0.113.9:${port} > 192.0.2.50:53 em0`))![1]);
    expect(servers).toEqual(['10.2.0.10', '10.2.0.13', '10.2.0.10']);
    expect(send('udp 10.2.0.13:53 > 203.0.113.9:2 em2')).toBe('udp 192.0.2.50:53 > 203.0.113.9:2 em0');
  });

  test("the firewall's own connections get their replies", () => {
    const { send } = gateway(target, SPEC);
    expect(send('udp 203.0.113.9:53 > 192.0.2.1:4000 em0')).toBe('drop');
    expect(send('udp 192.0.2.1:4000 > 203.0.113.9:53')).toMatch(/em0$/);
    expect(send('udp 203.0.113.9:53 > 192.0.2.1:4000 em0')).toMatch(/192.0.2.1:4000 delivered$/);
    expect(send('tcp 10.1.0.10:4000 > 10.1.0.1:22 em1')).toMatch(/delivered$/);
    expect(send('tcp 10.1.0.1:22 > 10.1.0.10:4000', SYN_ACK)).toMatch(/em1$/);
  });

  test('a packet that is refused as it leaves opens nothing', () => {
    const policy = [{ itf: 'em2', dir: 'Outbound', action: 'Deny' }, { src: '10.1.0.0/24' }] as const;
    const { send } = gateway(target, { policy: [...policy] });
    for (let again = 0; again < 2; again++) expect(send('udp 10.1.0.10:4000 > 10.2.0.10:53 em1')).toBe('drop');
    expect(send('udp 10.2.0.10:53 > 10.1.0.10:4000 em2')).toBe('drop');
  });

  test('what the firewall sends to itself meets the rules both ways, and is not redirected', () => {
    const { send } = gateway(target, {
      ...SPEC,
      policy: [
        { itf: 'lo', dir: 'Outbound' },
        { itf: 'lo', srv: 'tcp/80' },
      ],
    });
    for (const [port, fate] of [
      [80, /192.0.2.1:80 delivered$/],
      [25, /^drop$/],
    ] as const) {
      expect(send(`tcp 192.0.2.1:4000 > 192.0.2.1:${port}`)).toMatch(/ lo$/);
      expect(send(`tcp 192.0.2.1:4000 > 192.0.2.1:${port} lo`)).toMatch(fate);
    }
  });

  test('Accounting counts each packet of a connection once', () => {
    const { send, filter } = gateway(target, {
      policy: [{ dst: '10.2.0.10', action: 'Accounting' }, { srv: 'tcp/80' }],
    });
    for (const flags of [2, 16, 16]) send('tcp 10.1.0.10:4000 > 10.2.0.10:80 em1', { flags });
    send('tcp 10.2.0.10:80 > 10.1.0.10:4000 em2', ACK);
    expect(filter.counted).toHaveLength(3);
  });
});

test('on ipfilter, later fragments follow the first', () => {
  const { send } = gateway('ipfilter', SPEC);
  const packet = 'tcp 10.1.0.10:4000 > 10.1.0.1:22 em1';
  expect(send(packet, { fragment: 'later' })).toBe('drop');
  for (const fragment of ['first', 'later'] as const) expect(send(packet, { fragment })).toMatch(/delivered$/);
});

test('on ipfw, connections and their translations outlive a new policy', () => {
  const { send, filter } = gateway('ipfw', SPEC);
  send('tcp 10.1.0.10:4000 > 203.0.113.9:80 em1');
  send('tcp 203.0.113.9:4000 > 192.0.2.1:80 em0');
  const { text } = compile('ipfw', { policy: [{ srv: 'tcp/25' }], nat: SPEC.nat!.toReversed() });
  (filter as Ipfw).load(text);
  expect(send('tcp 10.1.0.10:4001 > 203.0.113.9:80 em1')).toBe('drop');
  expect(send('tcp 203.0.113.9:80 > 192.0.2.1:4000 em0', SYN_ACK)).toBe('tcp 203.0.113.9:80 > 10.1.0.10:4000 em1');
  expect(send('tcp 10.2.0.10:8080 > 203.0.113.9:4000 em2', SYN_ACK)).toBe('tcp 192.0.2.1:80 > 203.0.113.9:4000 em0');
});
