import { describe, expect, test } from 'vitest';
import { serveDns } from './support/dns.js';
import { Lab, soon, TARGETS } from './support/lab.js';
import { ADDRESS, gateway } from './support/policy.js';

const { client, client6, neighbour, wan, wan6 } = ADDRESS;

describe.each(TARGETS)('%s', (target) => {
  test('interfaces are followed by event, and names by their TTL', async () => {
    const lab = await Lab.create(target);
    const dns = await serveDns(lab, client);
    const rules = [
      { dst: 'tun*', srv: 'udp/53' },
      { src: 'networks:ppp0', srv: 'udp/54' },
      { src: 'dns:friend.test', srv: 'udp/55' },
    ];
    await lab.join('--check-interval', '1h', '--resolver', dns.at);
    await lab.push(gateway(rules, { interfaces: { 'tun*': 'dynamic', ppp0: 'dynamic' } }));
    const sample = async (label) => (await lab.status()).slots.find((slot) => slot.label.includes(label)).sample;
    const reachable = () => Promise.all([lab.passes(53, client, wan), lab.passes(53, client6, wan6)]);
    expect(await reachable()).toEqual([false, false]);

    // The outside addresses move onto the wildcard's interfaces too, so that packets can ask about them.
    await lab.fw.host.ip(
      'link add tun7 type veth peer name tun8',
      `address add ${wan}/32 dev tun7`,
      'address add 192.0.2.8/32 dev tun7',
    );
    await soon(reachable).toEqual([true, false]);
    await lab.fw.host.ip(`address add ${wan6}/128 dev tun8 nodad`, `address delete ${wan}/32 dev tun7`);
    await soon(reachable).toEqual([false, true]);
    expect(await sample('tun*')).toEqual(['192.0.2.8/32', `${wan6}/128`]);
    await lab.fw.host.ip('link delete tun7');
    await soon(reachable).toEqual([false, false]);

    expect(await lab.passes(54)).toBe(false);
    await lab.fw.host.ip(
      'link add ppp0 type veth peer name far',
      `address add 192.0.2.9 peer ${client}/32 dev ppp0 noprefixroute`,
    );
    await soon(() => lab.passes(54)).toBe(true);
    expect(await lab.passes(54, neighbour)).toBe(false);

    const friends = () => Promise.all([client, neighbour].map((from) => lab.passes(55, from)));
    expect(await friends()).toEqual([true, false]);
    dns.address = neighbour;
    await soon(friends).toEqual([false, true]);
    dns.address = undefined;
    await soon(() => lab.alerts()).toEqual(['dns-failed']);
    expect(await friends()).toEqual([false, true]);
  });
});
