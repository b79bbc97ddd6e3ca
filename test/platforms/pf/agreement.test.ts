import { describe, expect, test } from 'vitest';
import { seeds } from '../../support/random.js';
import { agreeOnRandom, catchesFault, disagreements } from '../support/agreement.js';
import { readPf } from './reader.js';
import { fromEditor, REFUSALS, SUBJECT, SYSTEMS } from './support.js';

describe.each(SYSTEMS)('on %s', (os) => {
  test.each(['split', 'before-policy'] as const)(
    'random policies agree with the interpreter under the NAT order %s',
    (natOrder) => {
      for (const seed of seeds(3))
        agreeOnRandom(SUBJECT, seed, {
          natOrder,
          rules: 6,
          packets: 250,
          refusals: REFUSALS,
          adapt: (spec) => ({ ...spec, os }),
        });
    },
  );

  const { artifact, host } = fromEditor(os, {
    policy: [
      { src: '10.1.0.16/28', action: 'Accounting' },
      { src: '10.1.0.20', action: 'Deny', log: true },
      { dst: '10.2.0.10', srv: 'tcp/8080' },
      { src: '10.1.0.0/24', itf: 'em0', dir: 'Outbound', srv: ['tcp/1000-2000', 'udp/53'] },
      { src: { not: ['10.1.0.0/24', '10.2.0.0/24'] }, srv: 'tcp/22', action: 'Reject' },
      { srv: 'tcp/22' },
    ],
    nat: [
      { dst: '192.0.2.1', srv: 'tcp/80', toDst: '10.2.0.10', toSrv: 'tcp/8080' },
      { src: '10.1.0.10', toSrc: '192.0.2.50' },
      { src: '10.1.0.0/24', toSrc: 'em0' },
    ],
  });
  const swapNat = (text: string) =>
    text.replace(/^(.*192\.0\.2\.50)\n((?:.*\n)*?)(.*(?:->|nat-to) 192\.0\.2\.1)$/gm, '$3\n$2$1');
  const FAULTS: Record<string, (text: string) => string> = {
    'a missing quick': (text) => text.replace(/in log quick/g, 'in log'),
    'NAT rules in the other order': swapNat,
    'a filter that expects the destination before NAT': (text) =>
      text.replace(/to 10\.2\.0\.10 port 8080/g, 'to 192.0.2.1 port 80'),
    'a negated group written as a list': (text) =>
      text.replace(/from ! <\w+> to any port 22/g, 'from { !10.1.0.0/24, !10.2.0.0/24 } to any port 22'),
    'a range without its ends': (text) => text.replaceAll('1000:2000', '1000 >< 2000'),
    'no pass on the way out': (text) => text.replace(/^pass out .* tagged .*\n/gm, ''),
    'no state': (text) => text.replace(/^(pass in .*)keep state/gm, '$1no state'),
    'strays taken for new connections': (text) => text.replace(/^.*proto \{ icmp, tcp \}.*\n/gm, ''),
    'no default': (text) => text.replace(/# default\n.*\n/g, ''),
    'a lost count': (text) =>
      text.replaceAll(artifact.counters.find(({ action }) => action === 'accounting')!.name, 'c_0'),
  };
  test('the sample agrees before any fault is planted', () => {
    expect(disagreements(readPf, artifact, host, host.packets(1, 1500))).toEqual([]);
  });
  test.each(Object.keys(FAULTS))('the reader catches %s', (fault) => {
    expect(catchesFault(readPf, artifact, host, FAULTS[fault])).toBe(true);
  });
});

test('the reader catches translation that comes after the filter', () => {
  const { artifact, host } = fromEditor('openbsd', {
    policy: [{ dst: '10.2.0.10' }],
    nat: [{ dst: '192.0.2.50', toDst: '10.2.0.10' }],
  });
  const moved = (text: string) =>
    `${text.replace(/^match .*rdr-to.*\n/m, '')}match in inet to 192.0.2.50 rdr-to 10.2.0.10\n`;
  expect(catchesFault(readPf, artifact, host, moved)).toBe(true);
});
