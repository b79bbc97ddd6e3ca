import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Lab } from './support/lab.js';
import { ADDRESS, gateway } from './support/policy.js';

const { client, client6, server, wan } = ADDRESS;

// Each lets port 80 in under another number, so that one's nat table with the other's filter table lets nothing in.
const policy = (port) =>
  gateway(
    [
      { dst: server, srv: `udp/${port}` },
      { src: client6, srv: `udp/${port}` },
    ],
    {
      nat: [{ dst: wan, srv: 'udp/80', toDst: server, toSrv: `udp/${port}` }],
    },
  );

/** Stands in for the tools that change the kernel: the call numbered in the file `fault` fails, or kills the agent. */
function injectFaults(lab) {
  const script = `if [ "$1" != list ] && [ "$1" != save ]; then
    echo >> ${lab.dir}/calls; read number action < ${lab.dir}/fault
    if [ "$(wc -l < ${lab.dir}/calls)" = "$number" ]; then [ "$action" = kill ] && kill -9 $PPID; exit 1; fi
  fi`;
  for (const tool of [`${lab.iptables}-restore`, `${lab.iptables.replace('ip', 'ip6')}-restore`, 'ipset'])
    lab.intercept(tool, script);
  return (number, action) => {
    lab.write('calls', '');
    lab.write('fault', `${number} ${action}\n`);
    return () => readFileSync(join(lab.dir, 'calls')).length >= number;
  };
}

/** The port of the one policy that every table of both families is following. */
async function inForce(lab) {
  const heard = [];
  for (const port of [1, 2])
    (await lab.receiver(lab.server, server, port)).once(
      'message',
      (message) => String(message) === 'translated' && heard.push(port),
    );
  (await lab.client.udp(client)).send('translated', 80, wan);
  const [direct, ipv6] = [await lab.open(1, 2), [await lab.passes(1, client6), await lab.passes(2, client6)]];
  expect({ direct, ipv6 }).toEqual({ direct: heard, ipv6: [heard[0] === 1, heard[0] === 2] });
  expect(heard).toHaveLength(1);
  return heard[0];
}

describe.each(['iptables-nft', 'iptables-legacy'])('%s', (backend) => {
  test.each(['fail', 'kill'])('whichever tool call is made to %s, one policy stays in force whole', async (action) => {
    const lab = await Lab.create(backend);
    const setFault = injectFaults(lab);
    setFault(0);
    await lab.apply(policy(1));
    const size = (await lab.kernel()).split('\n').length;
    const outcomes = new Set();
    for (let number = 1, running = 1; ; number++) {
      const before = await lab.kernel();
      const wasReached = setFault(number, action);
      const { status } = await lab.tryApply(policy(3 - running));
      if (!wasReached()) break;
      const now = await inForce(lab);
      outcomes.add(now === running ? 'old' : 'new');
      if (action === 'fail') expect(status).toBe(now === running ? 2 : 0);
      if (status === 2) expect(await lab.kernel()).toBe(before);

      setFault(0);
      expect(await lab.agent('restore')).toMatchObject({ status: 0, stderr: '' });
      running = await inForce(lab);
      expect((await lab.kernel()).split('\n')).toHaveLength(size);
    }
    expect([...outcomes]).toEqual(['old', 'new']);
  });
});
