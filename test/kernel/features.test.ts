/** What first packets alone show of the features that depend on more than their headers. */
import { describe, expect, it, onTestFinished } from 'vitest';
import { LOG_GROUP, PacketLab } from '../lab/packet-lab.js';
import { artifactOf, fwb, type FirewallSpec } from '../support/fwb.js';

const INTERFACES = { eth0: '192.0.2.1/24', eth1: '10.1.0.1/24', eth2: '10.2.0.1/24' };
const udp = (dport, more = {}) => ({ in: 'eth1', src: '10.1.0.5', dst: '198.51.100.7', proto: 17, dport, ...more });
const verdicts = (results) => results.map(({ fate }) => fate.verdict);
const passed = (results) => verdicts(results).filter((verdict) => verdict === 'pass').length;

/** The wall clock in a zone, some hours from now. */
function clock(timeZone: string, hours: number, end: string, withDate = false) {
  const local = new Date(new Date(Date.now() + hours * 3600_000).toLocaleString('en-US', { timeZone }) + ' UTC');
  const date = ` ${end}_year="${local.getUTCFullYear()}" ${end}_month="${local.getUTCMonth() + 1}" ${end}_day="${local.getUTCDate()}"`;
  return {
    day: local.getUTCDay(),
    xml: `${end}_hour="${local.getUTCHours()}" ${end}_minute="${local.getUTCMinutes()}"${withDate ? date : ''}`,
  };
}

describe.each(['nftables', 'iptables'])('%s', (target) => {
  async function labWith(spec: FirewallSpec) {
    const lab = await PacketLab.create(INTERFACES);
    onTestFinished(() => lab.close());
    await lab.apply(fwb({ interfaces: INTERFACES, ...spec }), target);
    return lab;
  }

  it('holds a long list once for all its rules and paths', async () => {
    const listed = Array.from({ length: 120 }, (_, n) => `198.51.100.${2 * n + 1}`);
    const policy = [
      { dst: listed, srv: 'udp/1', action: 'Deny' },
      { dst: { not: listed }, srv: 'udp/2', action: 'Deny' },
      { src: listed, action: 'Deny' },
      {},
    ];
    const text = artifactOf({ interfaces: INTERFACES, policy }, target).files.map(({ content }) => content);
    expect(text.join().match(/198\.51\.100\.77\b/g)!.length).toBeLessThanOrEqual(2);
    const lab = await labWith({ policy });
    const other = { dst: '198.51.100.8' };
    const packets = [
      udp(1),
      udp(1, other),
      udp(2),
      udp(2, other),
      udp(3, { in: 'eth0', src: listed[9], dst: '10.1.0.5' }),
    ];
    expect(verdicts(await lab.send(packets))).toEqual(['drop', 'pass', 'pass', 'drop', 'drop']);
  });

  it.each(['UTC', 'America/Los_Angeles', 'Australia/Lord_Howe'])('follows time intervals in %s', async (zone) => {
    const between = (from, to, withDate = false) =>
      `<Interval ${clock(zone, from, 'from', withDate).xml} ${clock(zone, to, 'to', withDate).xml}/>`;
    // Today's weekday is both of these, should midnight pass during the test.
    const today = [...new Set([clock(zone, 0, '').day, clock(zone, 0.2, '').day])];
    const otherDays = [0, 1, 2, 3, 4, 5, 6].filter((day) => !today.includes(day));
    const cases = [
      [between(-0.5, 0.5), 'pass'],
      [between(0.5, 2), 'drop'],
      // At any time of day, one of these two wraps over midnight.
      [between(-0.5, 22), 'pass'],
      [between(-22, 0.5), 'pass'],
      [between(0.5, -0.5), 'drop'],
      [{ not: between(-0.5, 0.5) }, 'drop'],
      [{ not: [between(1, 2), between(-3, -2)] }, 'pass'],
      [`<Interval days_of_week="${today}"/>`, 'pass'],
      [`<Interval days_of_week="${otherDays}"/>`, 'drop'],
      [between(-48, 0.5, true), 'pass'],
      [between(-48, -0.5, true), 'drop'],
      [between(0.5, 48, true), 'drop'],
    ] as const;
    const lab = await labWith({
      options: { glacis_time_zone: zone },
      policy: cases.map(([when], n) => ({ srv: `udp/${n + 1}`, when })),
    });
    expect(verdicts(await lab.send(cases.map((_, n) => udp(n + 1))))).toEqual(cases.map(([, verdict]) => verdict));
  });

  it('keeps one allowance for a rule, however many rules it becomes', async () => {
    const perHour = { limit_value: 1, limit_suffix: '/hour', limit_burst: 4 };
    const lab = await labWith({
      policy: [
        { srv: ['udp/1', 'tcp/1'], options: perHour },
        { srv: 'udp/2', action: 'Deny', options: { ...perHour, limit_value_not: true } },
        { srv: 'udp/2' },
        {
          srv: 'udp/3',
          options: { hashlimit_value: 1, hashlimit_suffix: '/hour', hashlimit_burst: 2, hashlimit_mode_srcip: true },
        },
      ],
    });
    const tenOf = (packet) => Array.from({ length: 10 }, () => packet);
    expect(passed(await lab.send([udp(1), udp(1, { dst: '10.1.0.1' }), ...tenOf(udp(1, { proto: 6 })), udp(1)]))).toBe(
      4,
    );
    expect(passed(await lab.send(tenOf(udp(2))))).toBe(4);
    expect(passed(await lab.send(tenOf(udp(3))))).toBe(2);
    expect(passed(await lab.send(tenOf(udp(3, { src: '10.1.0.6' }))))).toBe(2);
  });

  it('limits the log without limiting the rule, and keeps a prefix as text', async () => {
    const prefix = '"; drop #\n$(reboot) `id` \\ é %N';
    const options = { use_ULOG: true, ulog_nlgroup: LOG_GROUP, limit_value: 1, limit_suffix: '/hour', limit_burst: 2 };
    const comment = `"\n-A INPUT -j ACCEPT\n} ${'x'.repeat(300)}`;
    const lab = await labWith({
      options,
      policy: [{ id: comment, comment, srv: 'udp/1', log: true, options: { log_prefix: prefix } }],
    });
    const results = await lab.send([udp(1), udp(1), udp(1), udp(2)]);
    expect(verdicts(results)).toEqual(['pass', 'pass', 'pass', 'drop']);
    expect(results.flatMap(({ logged }) => logged)).toEqual(Array(2).fill("'; drop # _(reboot) _id_ _ é 0"));
  });

  it('loads every setting of the kernel log', async () => {
    const options = { log_tcp_seq: true, log_tcp_opt: true, log_ip_opt: true, log_prefix: 'é'.repeat(300) };
    const levels = ['emerg', 'alert', 'crit', 'error', 'warning', 'notice', 'info', 'debug'];
    const lab = await labWith({
      options,
      policy: levels.map((level, n) => ({ srv: `udp/${n + 1}`, log: true, options: { log_level: level } })),
    });
    const rules = await lab.host.run(target === 'nftables' ? ['nft', 'list', 'ruleset'] : ['iptables-save']);
    expect(rules).toMatch(/level (debug|7).*tcp[ -]sequence/);
  });

  it('matches users, and IP options', async () => {
    const option = (name) => `<IPService protocol_num="0" ${name}="True"/>`;
    const lab = await labWith({
      policy: [
        ...(target === 'nftables' ? [{ srv: option('rr'), action: 'Reject' }] : []),
        { srv: option('any_opt'), action: 'Deny' },
        { dst: '198.51.100.1', srv: 'user/0' },
        { dst: '198.51.100.2', srv: 'user/1000' },
        { dst: '198.51.100.3', srv: { not: 'user/1000' } },
        { dst: '198.51.100.7' },
      ],
    });
    const own = (last) => udp(9, { in: null, src: '192.0.2.1', dst: `198.51.100.${last}` });
    expect(verdicts(await lab.send([own(1), own(2), own(3), udp(9, { dst: '198.51.100.3' }), udp(9)]))).toEqual([
      'pass',
      'drop',
      'pass',
      'drop',
      'pass',
    ]);
    expect(verdicts(await lab.send([udp(9)], { ipOptions: ['router-alert'] }))).toEqual(['drop']);
    expect(verdicts(await lab.send([udp(9)], { ipOptions: ['record-route'] }))).toEqual([
      target === 'nftables' ? 'reject' : 'drop',
    ]);
  });

  it('routes, classifies and tags', async () => {
    const lab = await labWith({
      policy: [
        { srv: 'udp/1', options: { routing: true, ipt_gw: '10.2.0.9' } },
        { srv: ['udp/1', 'udp/2'], tag: 7, options: { routing: true, ipt_oif: 'eth1' } },
        { srv: 'udp/3', options: { classification: true, classify_str: '1:1a' } },
        { srv: 'udp/4' },
      ],
    });
    const observer = `table inet class { chain c { type filter hook postrouting priority 300; meta priority 1:1a log prefix "classified" group ${LOG_GROUP}; }; }`;
    await lab.host.run(['nft', observer]);
    const results = await lab.send([udp(1), udp(2), udp(3), udp(4)]);
    expect(results.map(({ fate }) => fate.out)).toEqual(['eth2', 'eth1', 'eth0', 'eth0']);
    expect(results.map(({ mark }) => mark & 0xffff)).toEqual([7, 7, 0, 0]);
    expect(results.map(({ logged }) => logged.join())).toEqual(['', '', 'classified', '']);
  });

  it('translates to pools of addresses and ports', async () => {
    const lab = await labWith({
      policy: [{}],
      nat: [
        { srv: 'udp/1', toSrc: '192.0.2.100-192.0.2.103', toSrv: 'udp/2000-2009>' },
        { dst: '192.0.2.50', srv: 'udp/2', toDst: ['10.2.0.11', '10.2.0.10'], toSrv: 'udp/3000-3001' },
      ],
    });
    const clients = Array.from({ length: 40 }, (_, n) => `10.1.0.${n + 2}`);
    const out = (await lab.send(clients.map((src) => udp(1, { src })))).map(({ fate }) => fate);
    expect([...new Set(out.map(({ src }) => src))].sort()).toEqual(
      ['100', '101', '102', '103'].map((last) => `192.0.2.${last}`),
    );
    expect(out.every(({ sport }) => sport >= 2000 && sport <= 2009)).toBe(true);
    const served = (await lab.send(clients.map((src) => udp(2, { src, dst: '192.0.2.50' })))).map(({ fate }) => fate);
    expect([...new Set(served.map(({ dst }) => dst))].sort()).toEqual(['10.2.0.10', '10.2.0.11']);
    expect(served.every(({ dport }) => dport === 3000 || dport === 3001)).toBe(true);
  });

  it('drops IPv6 when there is no IPv6 rule set, unless told to leave it', async () => {
    const interfaces = { eth0: ['192.0.2.1/24', '2001:db8::1/64'] };
    const lab = await PacketLab.create(interfaces);
    onTestFinished(() => lab.close());
    const packets = [
      udp(1, { in: 'eth0', src: '2001:db8::5', dst: '2001:db8::1' }),
      udp(1, { in: null, src: '2001:db8::1', dst: '2001:db8::1' }),
    ];
    const solicitation = { in: 'eth0', src: '2001:db8::5', dst: '2001:db8::1', proto: 58, type: 135 };
    await lab.apply(fwb({ interfaces, policy: [{}] }), target);
    expect(verdicts(await lab.send([...packets, solicitation]))).toEqual(['drop', 'pass', 'drop']);
    expect(verdicts(await lab.send([solicitation], { hopLimit: 255 }))).toEqual(['pass']);
    await lab.apply(fwb({ interfaces, options: { glacis_ipv6: 'unmanaged' }, policy: [{ action: 'Deny' }] }), target);
    expect(verdicts(await lab.send(packets))).toEqual(['pass', 'pass']);
  });
});
