/** Packets aimed at each rule of a dump, and a host to send them through. It shares no code with the importer. */
import { formatIp, networkOf, parseCidr } from '../../../compiler/model/ip.js';
import { Random } from '../../support/random.js';

const PROTOCOLS = { tcp: 6, udp: 17, icmp: 1, 'ipv6-icmp': 58, gre: 47, esp: 50, ah: 51, igmp: 2 };
const FLAGS = { FIN: 1, SYN: 2, RST: 4, PSH: 8, ACK: 16, URG: 32, NONE: 0 };

function rulesOf(dump: string) {
  let table = '';
  return dump.split('\n').flatMap((line) => {
    if (line.startsWith('*')) table = line.trim();
    const chain = /^(?:\[\S+\] )?-A (\S+)/.exec(line)?.[1];
    return chain ? [{ table, chain, line: `${line.replace(/"(\\.|[^"])*"/g, '')} ` }] : [];
  });
}

/** An option's value, whether or not it is negated: the edge of a negation is worth a packet too. */
const option = (line: string, names: string) => new RegExp(` (?:${names}) (\\S+)`).exec(line)?.[1];
const deviceOf = (name?: string) => name?.replace('+', '9');

export function aimAt(dump: string, family: 4 | 6, { tries = 6, extraAddresses = [] as string[] } = {}) {
  const random = new Random(family);
  const rules = rulesOf(dump);
  const named = rules.flatMap(({ line }) => [option(line, '-i'), option(line, '-o')]).map(deviceOf);
  const devices = [...new Set(['up0', ...named.filter((name) => name && name !== 'lo'), 'other0'])];
  const on = (device: string, host: number) =>
    family === 4 ? `198.18.${devices.indexOf(device)}.${host}` : `2001:db8:f${devices.indexOf(device)}::${host}`;
  const interfaces = Object.fromEntries(devices.map((name) => [name, [`${on(name, 1)}/${family === 4 ? 24 : 64}`]]));
  const within = (text?: string) => {
    const cidr = parseCidr(random.pick((text ?? '').split('-')));
    if (!cidr) return text?.replace(/\/.*/, '');
    const [first, last] = networkOf(cidr);
    const edge = random.pick([first + 1n, last - 1n, first + 1n, last - 1n, last + 2n]);
    return formatIp(first === last || cidr.prefix === 0 ? first : edge, family);
  };
  const own = rules.flatMap(
    ({ chain, line }) => (chain === 'INPUT' && /\/(32|128)$/.exec(option(line, '-d') ?? '')?.input) || [],
  );
  interfaces.up0.push(...new Set(own.filter((address) => !/^(127|22\d|255|ff|::)/.test(address))));
  const routes = new Map<string, string>();

  const packets = rules.flatMap((rule) =>
    Array.from({ length: tries }, (_, attempt) => {
      // What leads to the rule's chain must hold too, unless the rule says otherwise.
      let { chain, line } = rule;
      for (let depth = 0; depth < 10; depth++) {
        const callers = rules.filter((each) => each.table === rule.table && option(each.line, '-[jg]') === chain);
        if (callers.length > 0)
          ({ chain, line } = ((caller) => ({ chain: caller.chain, line: line + caller.line }))(random.pick(callers)));
      }
      // Later attempts leave some conditions out, to meet what lies just beside the rule.
      const given = (names: string) => {
        const isNegated = new RegExp(` ! (${names}) `).test(line);
        return random.chance(isNegated ? 0.5 : attempt > 1 ? 0.25 : 0) ? undefined : option(line, names);
      };
      const port = (names: string) => {
        const ends = random.pick((given(names) ?? '40000').split(',')).split(':');
        return Math.max(
          1,
          Math.min(65535, Number(random.pick(ends)) + (attempt > 1 ? random.pick([0, 0, 0, 1, -1]) : 0)),
        );
      };
      const inSet = (side: string) =>
        line.includes(` ${side} `) && extraAddresses.length > 0 ? random.pick(extraAddresses) : undefined;
      const sent = chain === 'OUTPUT' || (chain === 'POSTROUTING' && attempt === 1);
      const [arrival, way] = [deviceOf(given('-i')), deviceOf(given('-o'))];
      const from = arrival && arrival !== 'lo' ? arrival : random.pick(devices);
      const isLocal = chain === 'INPUT' || way === 'lo' || (chain === 'PREROUTING' && attempt % 2 === 0);
      const dst =
        within(given('--dst-range') ?? given('-d')) ??
        inSet('dst') ??
        (isLocal ? on(from, 1) : on(way ?? random.pick(devices), 7));
      if (way && way !== 'lo' && option(line, '-d') && !line.includes('! -o') && !routes.has(dst)) routes.set(dst, way);
      const written = given('-p') ?? random.pick(['tcp', 'udp', family === 4 ? 'icmp' : 'ipv6-icmp']);
      const [type, code] = (given('--icmp(?:v6)?-type') ?? '')
        .split('/')
        .map((part) => (/^\d+$/.test(part) ? part : undefined));
      const flags = / --tcp-flags \S+ (\S+)/
        .exec(line)?.[1]
        .split(',')
        .reduce((sum, flag) => sum | FLAGS[flag], 0);
      return {
        in: sent ? null : from,
        src: within(given('--src-range') ?? given('-s')) ?? inSet('src') ?? on(from, sent ? 1 : 9),
        dst,
        proto: PROTOCOLS[written] ?? (Number(written) || 132),
        sport: port('--sports?'),
        dport: port('--dports?|--ports'),
        flags: attempt % 2 === 0 ? (flags ?? 2) : random.pick([2, 2, 16, 1]),
        type: type ?? (attempt % 2 === 0 ? undefined : family === 4 ? 15 : 139),
        code,
        mac: given('--mac-source'),
      };
    }),
  );
  const isRoutable = (address: string) => !/^(0\.|127\.|::1?$|22[4-9]\.|2[3-5]\d\.|ff|fe80)/.test(address);
  return {
    interfaces,
    routes: [...routes].flatMap(([address, device]) =>
      isRoutable(address) ? [`route add ${address} dev ${device}`] : [],
    ),
    packets: packets.filter((packet) => packet.in !== null || isRoutable(packet.dst) || /^(127|::1$)/.test(packet.dst)),
  };
}
