import { describe, expect, test } from 'vitest';
import { BACKENDS, Lab, soon } from './support/lab.js';
import { ADDRESS, allow, denyFrom, gateway } from './support/policy.js';

const { client, neighbour, server, wan } = ADDRESS;
const POLICY = gateway([denyFrom('table:list.txt'), allow(1), { src: 'ppp0', srv: 'udp/2' }], {
  interfaces: { ppp0: 'dynamic' },
});

const NFT_RULE = `nft -a list table inet glacis | awk '/chain/ { chain = $2 } /udp dport 1 / { print chain, "handle", $NF }' | head -1`;
const DAMAGE = {
  nftables: {
    'the ruleset flushed': 'nft flush ruleset',
    'the table flushed': 'nft flush table inet glacis',
    'one rule deleted': `nft delete rule inet glacis $(${NFT_RULE})`,
    'the jump to our rules deleted': 'nft flush chain inet glacis forward',
    'a rule added': 'nft insert rule inet glacis forward accept',
    'the table made dormant': 'nft add table inet glacis { flags dormant \\; }',
    'a table flushed': `nft flush set inet glacis $(nft -t list ruleset | grep -o 'agent_[a-z0-9_]*_32' | head -1)`,
    'an address added': `nft add element inet glacis $(nft -t list ruleset | awk '/set .*_4 / { print $2 }') { ${client} }`,
  },
  iptables: {
    'the ruleset flushed': '$IPTABLES -F; $IPTABLES -X',
    'one rule deleted': `eval $IPTABLES $($IPTABLES -S | grep -e '--dport 1 ' | head -1 | sed s/^-A/-D/)`,
    'the jump to our rules deleted': '$IPTABLES -D FORWARD -j GLACIS-FORWARD',
    'a rule added': '$IPTABLES -I GLACIS-FORWARD -j ACCEPT',
    'a table flushed': `ipset flush $(ipset save | awk '/^add .* ${neighbour}$/ { print $2 }')`,
    'an address added': `ipset add $(ipset list -t | awk '/^Name: .*_4$/ { name = $2 } /entries: 0/ && name { print name; exit } /entries/ { name = "" }') ${client}`,
  },
};

// In the shapes that the two programs write. Docker publishes the server's ports 1 and 8080, and fail2ban bans the neighbour.
const DOCKER = `
  $IPTABLES -t nat -N DOCKER; $IPTABLES -t nat -A PREROUTING -m addrtype --dst-type LOCAL -j DOCKER
  $IPTABLES -N DOCKER; $IPTABLES -N DOCKER-USER; $IPTABLES -A DOCKER-USER -j RETURN
  for port in 1 8080; do
    $IPTABLES -t nat -A DOCKER -p udp --dport $port -j DNAT --to-destination ${server}:$port
    $IPTABLES -A DOCKER -d ${server} -p udp --dport $port -j ACCEPT
  done
  $IPTABLES -I FORWARD -o lan -j DOCKER; $IPTABLES -I FORWARD -j DOCKER-USER`;
const FAIL2BAN = `
  $IPTABLES -N f2b-dns; $IPTABLES -A f2b-dns -s ${neighbour} -j DROP; $IPTABLES -A f2b-dns -j RETURN
  $IPTABLES -I INPUT -p udp -j f2b-dns
  nft 'add table inet f2b-table; add set inet f2b-table addr-set { type ipv4_addr; elements = { 192.0.2.1 } }'`;

describe.each(BACKENDS)('%s', (backend) => {
  test('applying twice changes nothing, and drift is repaired and reported', async () => {
    const lab = await Lab.create(backend);
    lab.write('list.txt', neighbour);
    await lab.apply(POLICY);
    const applied = await lab.kernel();
    await lab.apply(POLICY);
    expect(await lab.kernel()).toBe(applied);

    await lab.start('--check-interval', '1h', '--counter-interval', '1h');
    let repairs = 0;
    for (const [name, damage] of Object.entries(DAMAGE[lab.target])) {
      await lab.sh(damage);
      await lab.ask('check');
      expect((await lab.status()).drift.repairs, name).toBe(++repairs);
      expect([await lab.open(1, 2, 3), await lab.passes(1, neighbour)], name).toEqual([[1], false]);
    }
    expect((await lab.kernel()).split('\n')).toHaveLength(applied.split('\n').length);
    await lab.stop();
    expect(await lab.open(1, 2, 3)).toEqual([1]);
    expect(await lab.agent('remove')).toMatchObject({ status: 0 });
    expect((await lab.kernel()).trim()).toBe('');
  });

  test("other tools' rules are untouched, keep their drops, and let in nothing that the policy denies", async () => {
    const lab = await Lab.create(backend);
    const foreign = async () =>
      (await lab.sh('$IPTABLES -S; $IPTABLES -t nat -S; nft list table inet f2b-table')).replace(/^.*GLACIS.*\n/gm, '');
    await lab.sh(FAIL2BAN);
    const { controller } = await lab.join();
    await lab.push(gateway([allow(1), allow(53)]));
    await lab.sh(DOCKER);
    const theirs = await foreign();
    const published = (port) => lab.passes(port, client, wan, lab.server);

    await soon(() => published(8080)).toBe(false);
    expect(await published(1)).toBe(true);
    if (lab.target === 'iptables')
      await soon(() => controller.status.drift.lastDetail).toMatch(/FORWARD was displaced/);
    await lab.push(gateway([allow(53)]));
    expect([await published(1), await lab.passes(53, client, wan), await lab.passes(53, neighbour, wan)]).toEqual([
      false,
      true,
      false,
    ]);
    expect(await foreign()).toBe(theirs);

    await lab.ask('remove', { forget: true });
    expect(await foreign()).toBe(theirs);
    expect(await lab.sh('$IPTABLES-save; nft list tables; ipset list -n')).not.toMatch(/glacis/i);
  });
});
