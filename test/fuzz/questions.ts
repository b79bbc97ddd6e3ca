// The flags with which people ask about a policy: those of `query`, and what `trace` is told of the host.
import assert from 'node:assert/strict';
import { questionOf, serviceOf } from '../../cli/question.js';
import { surroundingsOf } from '../../cli/trace/surroundings.js';
import { queryFirewall } from '../../compiler/analysis/query.js';
import { resolveFirewall } from '../../compiler/compile.js';
import { readPolicy } from '../../compiler/index.js';
import { contains, normalize, span } from '../../compiler/model/ranges.js';
import { activeUnits } from '../../compiler/resolve/units.js';
import { assertNoLeak, refusing, type Start } from './parser.js';

const POLICY = `glacis: 1
addresses: { bad: { table: bad }, web: 10.0.0.9, ours: [web, 2001:db8::/32] }
firewalls:
  a:
    interfaces: { wan: { device: eth0, address: dynamic }, lan: { device: eth1, address: 10.0.0.1/24 } }
    rules: [{ deny: any, from: bad }, { accept: [http, ping, udp/53], to: ours }]
`;

/** The ports that are asked about are those that were written, and no others. */
function assertExact(dport: string, { values = span(0, 65535) }) {
  const written = dport.split(',').flatMap((text) => span(...text.split('-').map(Number)));
  assert.deepEqual(values, normalize(written), 'other ports are asked about');
  assert(!contains(values, 65536n), 'a port is too large');
}

/** Each line is a flag and its value. */
export const questions: Start = async () => {
  const { policy } = readPolicy(Buffer.from(POLICY), 'p');
  const loaded = { policy, units: activeUnits(policy), externals: { files: {}, names: {} } };
  const subject = { policy, firewall: resolveFirewall(policy, 'a').firewall };

  const attempt = refusing(Error, (input) => {
    const flags = Object.fromEntries(input.split('\n').map((line) => /^(\S*) ?(.*)$/s.exec(line)!.slice(1)));
    const { address, set } = flags;
    surroundingsOf(subject.firewall, { address: address?.split(' '), set: set?.split(' ') });
    const service = serviceOf(flags);
    if (flags.dport !== undefined && service.kind === 'value' && /Port$/.test(service.field))
      assertExact(flags.dport, service);
    const answers = queryFirewall(subject, questionOf(loaded, 'a', subject, flags, service));
    assertNoLeak(JSON.stringify(answers), input);
  });
  const samples = [
    'dport 22,8000-8080, 80\nproto tcp',
    'dport 0-52,53,54-65535\nproto udp\nsrc 192.0.2.0/24,bad\nin eth0',
    'dst 10.0.0.1-10.0.0.20, 2001:db8::/64,ours\nsrc lan\nproto icmp\nin local',
    'address eth0=192.0.2.1/24\nset bad=198.51.100.0/24,2001:db8::1\nproto 47',
  ];
  return { samples, attempt };
};
