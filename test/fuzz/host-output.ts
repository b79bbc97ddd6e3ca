// What the agent reads from its host's tools and files. The samples of nft, iptables-save and ipset are real output.
import assert from 'node:assert/strict';
import { parseEntries, parseSizes } from '../../agent/drivers/iptables/ipsets.js';
import { observe as observeIptables } from '../../agent/drivers/iptables/observe.js';
import { parseTables } from '../../agent/drivers/iptables/saved.js';
import { parseListing } from '../../agent/drivers/nftables/listing.js';
import { parseElements } from '../../agent/drivers/nftables/nft.js';
import { observe as observeNftables } from '../../agent/drivers/nftables/observe.js';
import { parseRules, parseTableSizes } from '../../agent/drivers/pf/listing.js';
import { parseStates } from '../../agent/drivers/pf/states.js';
import { parseFlows } from '../../agent/slots/connections.js';
import { addressesInHosts } from '../../agent/slots/dns-name.js';
import { addressList } from '../../compiler/address-list/index.js';
import { parseIfconfig, parseIpAddresses } from '../../proto/applying/interfaces.js';
import { assertNoNaN, DUMPS, read, refusing, type Parser } from './parser.js';

const sample = (name: string) => read(`test/fuzz/samples/${name}.txt`)[0];

function tryNft(input: string) {
  const { readings, serial } = observeNftables(parseListing(input), undefined);
  assert.equal(new Set(readings.map(({ key }) => key)).size, readings.length, 'a counter is read twice');
  return serial > 0n || readings.length > 0 || parseElements(input).length > 0;
}

function tryIptables(input: string) {
  if (parseSizes(input).size + parseEntries(input).length > 0) return;
  const { readings } = observeIptables(new Map([[4, parseTables(input)]]), undefined);
  assert.equal(new Set(readings.map(({ key }) => key)).size, readings.length, 'a counter is read twice');
}

function tryPfctl(input: string) {
  const states = parseStates(input);
  addressList(states);
  return parseRules(input).counts.size + parseTableSizes(input).size + states.length > 0;
}

function tryAddresses(input: string) {
  const [own, named] = [[...parseIfconfig(input), ...parseIpAddresses(input)], addressesInHosts(input, 'db.example')];
  assertNoNaN(own);
  addressList(named);
  return own.length + named.length + parseFlows(input).flat().length > 0;
}

export const HOST_OUTPUT: Record<string, Parser> = {
  nft: {
    samples: [
      sample('nft-ruleset'),
      'table inet glacis {\n\tset s {\n\t\telements = { 192.0.2.1, 10.0.0.0/8,\n\t\t\t     10.1.0.1-10.1.0.9 }\n\t}\n}\n',
    ],
    attempt: tryNft,
  },
  'agent-iptables': {
    samples: [
      ...[sample('iptables-save'), sample('ipset-list'), ...DUMPS],
      '*filter\n:INPUT DROP [0:0]\n[1:60] -A INPUT -m comment --comment "one\nCOMMIT\n\\"two\\"" -j DROP\nCOMMIT\n',
      'create glacis_t hash:net family inet\nadd glacis_t 192.0.2.0/24\nadd glacis_t 198.51.100.1\n',
    ],
    attempt: refusing(Error, tryIptables),
  },
  pfctl: {
    samples: [
      `@0 block drop quick from <glacis_t:3> to (em0:1) label "c_000000000000000a"
  [ Evaluations: 99        Packets: 1         Bytes: 100         States: 0     ]
anchor "g4_1_web" in inet all {
pass quick proto tcp from any to any port = http label "c_000000000000000a c_000000000000000b"
  [ Evaluations: 99        Packets: 20        Bytes: 2000        States: 0     ]
}
anchor "glacis_17_0a1b2c3d_off" all {
}`,
      '-pa-r--\tglacis_t\n\tAddresses:   3\n\tCleared:     Thu Jan  1 00:00:00 1970\n',
      'all tcp 192.0.2.1:22 (10.0.0.1:22) <- 198.51.100.7:4711   ESTABLISHED:ESTABLISHED\nall udp 2001:db8::1[53] -> ::1[9]   SINGLE:NO_TRAFFIC\n',
    ],
    attempt: tryPfctl,
  },
  interfaces: {
    samples: [
      'em0: flags=8843<UP> mtu 1500\n\tinet 192.0.2.1 netmask 0xffffff00\n\tinet6 fe80::1%em0 prefixlen 64\n',
      '2: eth0    inet 192.0.2.1 peer 192.0.2.2/32 scope global eth0:a\\   valid_lft forever\n',
      '# names\n127.0.0.1 localhost\n192.0.2.7\tdb db.example # ours\nfe80::1%eth0 DB.example\n',
      'tcp 6 431999 ESTABLISHED src=10.0.0.2 dst=192.0.2.9 sport=1 dport=22 src=192.0.2.9 dst=198.51.100.1 [ASSURED]\n',
    ],
    attempt: tryAddresses,
  },
};
