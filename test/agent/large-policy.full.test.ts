import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Lab, soon, TARGETS } from './support/lab.js';
import { allow, gateway } from './support/policy.js';

test.each(TARGETS)(
  '%s: rules that are slow to list are listed seldom, yet a flush is repaired at once',
  async (target) => {
    const lab = await Lab.create(target);
    await lab.apply(gateway([allow(1)]));
    // Stands in for a huge ruleset: the first listing takes 6 s, which earns a rest longer than this test waits.
    const [tool, flag] = target === 'nftables' ? ['nft', '--terse'] : ['iptables-nft-save', '--counters'];
    const listings = lab.write('listings', '');
    lab.intercept(tool, `if [ "$1" = ${flag} ]; then [ -s ${listings} ] || sleep 6; echo >> ${listings}; fi`);
    lab.spawnDaemon('--check-interval', '50ms', '--counter-interval', '50ms');
    await soon(() => lab.log).toContain('agent started');

    // Each check puts this setting back, so five of them have passed after this.
    for (let round = 0; round < 5; round++) {
      await lab.fw.host.sysctl('ipv4/ip_forward', '0');
      await soon(() => lab.sh('cat /proc/sys/net/ipv4/ip_forward')).toBe('1\n');
    }
    expect(readFileSync(listings)).toHaveLength(1);
    await lab.sh('nft flush ruleset');
    await soon(() => lab.log).toContain('drift repaired');
    expect(await lab.open(1, 2)).toEqual([1]);
  },
);
