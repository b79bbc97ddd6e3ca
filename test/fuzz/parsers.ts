import assert from 'node:assert/strict';
import { isIP } from 'node:net';
import { parseRuleset } from '../../proto/applying/nftables.js';
import { addressList, cidrsOf, readEntry, readTable, TableError } from '../../compiler/address-list/index.js';
import { PolicyError } from '../../compiler/diagnostic.js';
import { PacketError, readPacket } from '../../compiler/interpreter/packet-form.js';
import { formatIp, networkOf, parseCidr } from '../../compiler/model/ip.js';
import { translateCiscoMatch } from '../../compiler/resolve/cisco-code.js';
import { translateMatch, translateTarget } from '../../compiler/resolve/custom-code.js';
import { api } from './api.js';
import { compiledFiles, ruleLines } from './compiled.js';
import { HOST_OUTPUT } from './host-output.js';
import { DUMPS, read, refusing, type Parser, type Start } from './parser.js';
import { tryDump, tryPolicy } from './policies.js';
import { questions } from './questions.js';
import { REMOTE } from './remote.js';
import { SETTINGS } from './settings.js';
import { backup, stateFile } from './stored.js';

const REFERENCE = [...read('docs/policy.md')[0].matchAll(/```yaml\n([^]*?)```/g)].map(([, text]) =>
  /^glacis:/m.test(text) ? text : `glacis: 1\n${text}`,
);
const TABLES = [
  '# list\n192.0.2.1\n198.51.100.0/24 ; note\n2001:db8::/32\n10.0.0.1 - 10.0.0.9\n[::1]:80\n10.1.0.0 255.255.0.0\n',
  'name,start,end\n"a, ""b""",10.0.0.0,10.0.0.255\nc,10.1.0.0,10.1.0.7\n',
  'Some net:010.000.000.000-010.000.000.255\nOther:192.0.2.0-192.0.2.9\n',
  'ip\tmask\tscore\n192.0.2.0\t24\t5\n198.51.100.0\t25\t1\n',
  '{"prefixes": [{"ip_prefix": "192.0.2.0/24", "service": "A"}, {"ip_prefix": "2001:db8::/48", "tags": ["x"]}]}',
  '{"cidr": "192.0.2.0/25", "n": 1}\n{"cidr": "198.51.100.7"}\n',
];

function tryTable(input: string) {
  const cidrs = [...cidrsOf(readTable(Buffer.from(input)).addresses)];
  assert.deepEqual([...cidrsOf(addressList(cidrs))], cidrs, 'its own output reads differently');
  for (const selection of [{ select: '2' }, { select: 'prefixes.ip_prefix', filter: 'service!=A' }])
    refusing(TableError, () => readTable(Buffer.from(input), selection))(input);
}

/** Three readers of addresses agree: the tables', the policies' and Node's. */
function tryAddress(input: string) {
  const [family, cidr] = [readEntry(input), parseCidr(input)];
  if (isIP(input) && !input.includes('%')) assert(family && cidr, 'an address is refused');
  if (family && cidr && family === cidr.family) {
    const range = networkOf(cidr).map((end) => formatIp(end, family));
    assert.deepEqual(addressList([input]), addressList([range.join('-')]), 'the readers differ');
  }
  return family !== undefined;
}

function tryCode(input: string) {
  const at = { file: 'input', line: 1 };
  translateCiscoMatch(input, 6);
  translateMatch(input, { family: 4, protocol: 6, at, opaque: () => ({ kind: 'user', user: 'opaque' }) });
  translateTarget(input, at);
}

function tryPacket(input: string) {
  const pairs = input.split('\n').map((line) => line.split('='));
  for (const value of Object.values(readPacket(Object.fromEntries(pairs), 0))) assert(!Number.isNaN(value), 'NaN');
}

export const PARSERS: Record<string, Parser | Start> = {
  yaml: {
    samples: [...REFERENCE, ...read('examples/company.yaml', 'examples/gateway.yaml', 'examples/server.yaml')],
    attempt: tryPolicy,
    isCostly: true,
  },
  fwb: { samples: read('examples/company.fwb', 'docs/cases/lost-negation.fwb'), attempt: tryPolicy, isCostly: true },
  dump: { samples: DUMPS, attempt: tryDump, isCostly: true },
  'platform-options': {
    samples: read('test/fuzz/samples/platform-options.txt')[0].split('@\n'),
    attempt: tryPolicy,
    isCostly: true,
  },
  'dump-extras': {
    samples: [
      ...read('test/formats/dumps/gateway.ipset'),
      'create a hash:ip family inet comment\nadd a 192.0.2.1-192.0.2.9 comment "x y"\nadd a 10.0.0.1 nomatch\n',
      `[{"ifname": "eth0", "addr_info": [{"local": "192.0.2.1", "prefixlen": 24, "scope": "global", "dynamic": true}]},
{"ifname": "eth1", "addr_info": [{"local": "10.1.0.1", "prefixlen": 24}, {"local": "fe80::1", "scope": "link"}]}, {}]`,
    ],
    attempt: (input) => tryDump(DUMPS[0], input),
    isCostly: true,
  },
  table: { samples: TABLES, attempt: refusing(TableError, tryTable) },
  address: {
    samples: ['192.0.2.1', '10.0.0.0/8', '10.1.2.3/255.255.0.0', '2001:db8::1/64', '1:2:3:4:5:6:7:8', '::1.2.3.4'],
    attempt: tryAddress,
  },
  'custom-code': {
    samples: [
      '-p tcp -m multiport ! --dports 80,1000:2000 --tcp-flags SYN,ACK SYN -m comment --comment "a \\"b\\""',
      "-p icmp --icmp-type 3/4 -m mark --mark 0x1/0xff -m state --state NEW -m owner --uid-owner 'root'",
      '-j CONNMARK --set-mark 0x10/0xff',
      'tcp destination range 80 90 established dscp af11',
    ],
    attempt: refusing(PolicyError, tryCode),
  },
  packet: {
    samples: [
      'src=192.0.2.1\ndst=192.0.2.2\ndport=80\nflags=syn,ack\nmac=02:00:00:00:00:01\ntime=2030-01-31T12:00Z\nstate=new',
      'src=::1\ndst=2001:db8::1\nproto=icmp\ntype=1\nmark=0x10\nin=eth0',
    ],
    attempt: refusing(PacketError, tryPacket),
  },
  'agent-nftables': {
    samples: read('test/golden/office.nftables').map((text) => text.slice(text.indexOf('table inet glacis {'))),
    attempt: refusing(Error, parseRuleset),
  },
  'compiled-files': compiledFiles,
  'rule-lines': ruleLines,
  questions,
  ...HOST_OUTPUT,
  ...REMOTE,
  ...SETTINGS,
  'state-file': stateFile,
  backup,
  api,
};
