/** Rules that other compilers have been known to widen, each put to the kernel on both targets. */
import { describe, expect, it } from 'vitest';
import { compileFirewall } from '../../compiler/index.js';
import { inLab } from '../lab/packet-lab.js';
import { fwb, policyOf, tcpWithFlags } from '../support/fwb.js';

const HOST = {
  eth0: ['192.0.2.1/24', '2001:db8::1/64'],
  eth1: ['10.1.0.1/24', '2001:db8:1::1/64'],
  ppp0: '100.64.0.2/24',
  tun7: '100.65.0.2/24',
};
const INTERFACES = { eth0: HOST.eth0, eth1: '10.1.0.1/24', ppp0: 'dynamic', 'tun*': 'dynamic' };

const to = (last, more) => ({
  in: 'eth0',
  src: '198.51.100.7',
  dst: `10.1.0.${last}`,
  proto: 'tcp',
  dport: 443,
  ...more,
});
const over6 = (more) => ({ in: 'eth0', src: '2001:db8:9::7', dst: '2001:db8:1::5', ...more });
const own = (src) => ({ in: null, src, dst: '203.0.113.1', proto: 'udp', dport: 53 });

/** Each case has its own destination, so that one firewall can hold them all. */
const CASES = {
  'one port of one host': {
    rules: [{ dst: '10.1.0.10', srv: 'tcp/443' }],
    pass: [to(10)],
    drop: [to(10, { dport: 442 }), to(10, { dport: 80, sport: 443 }), to(10, { proto: 'udp' }), to(9)],
  },
  'a range of ports': {
    rules: [{ dst: '10.1.0.11', srv: 'tcp/1000-2000' }],
    pass: [1000, 1500, 2000].map((dport) => to(11, { dport })),
    drop: [999, 2001].map((dport) => to(11, { dport })),
  },
  'IPv6-only rules in a dual-stack rule set': {
    rules: [
      { srv: 'icmp6/128' },
      { src: '2001:db8:9::/48', srv: 'udp/9' },
      { src: { not: '2001:db8:8::/48' }, srv: 'udp/10' },
    ],
    pass: [over6({ proto: 'icmp' }), over6({ proto: 'udp', dport: 9 }), over6({ proto: 'udp', dport: 10 })],
    drop: [
      to(12, { proto: 'icmp' }),
      to(12, { proto: 58 }),
      to(12, { proto: 'udp', dport: 9 }),
      to(12, { proto: 'udp', dport: 10 }),
    ],
  },
  'empty groups and tables': {
    rules: [
      { src: [[]], dst: '10.1.0.13' },
      { src: ['file:empty.txt', 'table:empty.txt'], dst: '10.1.0.13' },
      { srv: [[]], dst: '10.1.0.13' },
      { src: { not: [[]] }, dst: '10.1.0.14' },
      { src: { not: ['file:empty.txt', 'table:empty.txt'] }, dst: '10.1.0.15' },
    ],
    pass: [to(14), to(15)],
    drop: [to(13)],
  },
  'an established TCP service': {
    rules: [{ dst: '10.1.0.16', srv: tcpWithFlags('', '', { established: true }) }],
    pass: [to(16, { flags: 'ack' }), to(16, { flags: 'rst' })],
    drop: [to(16), to(16, { proto: 'udp' })],
  },
  'outbound from static, dynamic and wildcard interfaces together': {
    rules: [{ src: ['eth0', 'ppp0', 'tun*'], dst: '203.0.113.1', dir: 'Outbound' }],
    pass: ['192.0.2.1', '100.64.0.2', '100.65.0.2'].map(own),
    drop: [own('10.1.0.1')],
  },
  'an interface whose IPv6 address is autoconfigured': {
    rules: [
      { itf: 'eth1', dir: 'Inbound', srv: 'udp/11' },
      { dst: 'eth1', srv: 'udp/12' },
    ],
    pass: [
      over6({ in: 'eth1', dst: '2001:db8:7::1', proto: 'udp', dport: 11 }),
      over6({ dst: '2001:db8:1::1', proto: 'udp', dport: 12 }),
    ],
    drop: [over6({ proto: 'udp', dport: 11 }), over6({ dst: '2001:db8::1', proto: 'udp', dport: 12 })],
  },
};

describe.each(['nftables', 'iptables'])('%s', (target) => {
  it('passes exactly what each rule says', async () => {
    const spec = { ipv6: true, interfaces: INTERFACES, policy: Object.values(CASES).flatMap(({ rules }) => rules) };
    await inLab(HOST, async (lab) => {
      await lab.apply(fwb(spec), target, { files: { 'empty.txt': '# nothing yet\n' } });
      for (const [name, { pass, drop }] of Object.entries(CASES)) {
        const verdicts = (await lab.send([...pass, ...drop])).map(({ fate }) => fate.verdict);
        expect.soft(verdicts, name).toEqual([...pass.map(() => 'pass'), ...drop.map(() => 'drop')]);
      }
    });
  });

  it('warns of an empty group or table', () => {
    const externals = { files: { 'empty.txt': Buffer.from('') }, names: {} };
    const { diagnostics } = compileFirewall(policyOf({ policy: [{ src: [[]] }, { src: 'file:empty.txt' }] }), 'gw', {
      target,
      externals,
    });
    expect(diagnostics.filter(({ severity }) => severity === 'warning').map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Policy rule 0: the group ".*" is empty$/),
      'Policy rule 1: the table "file:empty.txt" is empty',
    ]);
  });

  it('refuses a custom service that has no code for it, by the name of the rule', () => {
    const srv = '<CustomService><CustomServiceCommand platform="pf">flags S/SA</CustomServiceCommand></CustomService>';
    const { artifact, diagnostics } = compileFirewall(
      policyOf({ policy: [{ action: 'Deny', srv: 'udp' }, { srv }] }),
      'gw',
      { target },
    );
    expect(artifact).toBeUndefined();
    expect(diagnostics[0].message).toMatch(
      new RegExp(`^Policy rule 1: the custom service ".*" has no code for ${target}$`),
    );
  });

  it('keeps names as text', async () => {
    const hostile = `a"b'\n$(reboot); } GLACIS-0-INPUT \\ ${'x'.repeat(300)}`;
    const spec = {
      name: hostile,
      policy: [{ branch: hostile }],
      branches: { [hostile]: [{ srv: 'tcp/443', log: true, comment: hostile }] },
      options: { log_prefix: '%R' },
    };
    const { files } = compileFirewall(policyOf(spec), hostile, { target }).artifact!;
    const { preamble, content } = files[0];
    expect(preamble + content).not.toMatch(/\$\(|\\|a"b/);
    await inLab(HOST, async (lab) => {
      await lab.host.run(target === 'nftables' ? ['nft', '-f', '-'] : ['iptables-restore', '--noflush'], {
        input: preamble + content,
      });
      expect((await lab.send([to(5), to(5, { dport: 80 })])).map(({ fate }) => fate.verdict)).toEqual(['pass', 'drop']);
    });
  });
});
