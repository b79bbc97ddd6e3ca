import { PolicyError } from '../../diagnostic.js';
import type { Family } from '../../model/ip.js';
import type { Named, PolicyObject } from '../../model/objects.js';
import {
  IP_OPTIONS,
  parseDscp,
  parseMasked,
  parseProtocol,
  SYN_ONLY,
  TCP_FLAG,
  type Masked,
  type PlatformCode,
  type PortRange,
  type PortService,
} from '../../model/services.js';
import type { Context } from './context.js';
import { FAMILY_NAMES } from './form.js';
import { choice, mapOf, oneOrMore, parsed, text, type Keys, type Reader } from './keys.js';
import { formatPorts, parsePorts, PORTS_EXPECTED } from './literals.js';
import { implicit } from './names.js';

const MAX_PORT_PAIRS = 1000;

export const family: Reader<Family> = (node, what) => (choice(FAMILY_NAMES)(node, what) === 'ipv4' ? 4 : 6);
export const code: Reader<PlatformCode> = mapOf(text);

const portsOrAny = oneOrMore(
  parsed<PortRange | 'any'>(PORTS_EXPECTED, (written) => (/^any$/i.test(written) ? 'any' : parsePorts(written))),
);

const tcpFlags: Reader<Masked> = (node, what) => {
  const names = Object.keys(TCP_FLAG);
  const words = oneOrMore(choice([...names, ...names.map((name) => `not ${name}`)]))(node, what);
  const bits = (prefix: string): number =>
    Object.entries(TCP_FLAG).reduce((sum, [name, bit]) => sum + (words.includes(prefix + name) ? bit : 0), 0);
  // A flag that is asked to be both set and clear is left outside the mask, where it matches nothing.
  return { mask: bits('') ^ bits('not '), value: bits('') };
};

/** The long form of a service. `inner` reads the short one. */
export function readService(
  { names }: Context,
  keys: Keys<'service'>,
  named: Named,
  inner: Reader<PolicyObject>,
): PolicyObject {
  const kind = keys.oneOf(['service', 'tcp', 'udp', 'ip', 'marked', 'user', 'match'], 'a service');
  keys.belong(kind, {
    'source-port': ['tcp', 'udp'],
    flags: ['tcp'],
    syn: ['tcp'],
    established: ['tcp'],
    fragment: ['ip'],
    options: ['ip'],
    tos: ['ip'],
    dscp: ['ip'],
    protocol: ['match'],
    family: ['match'],
  });
  switch (kind) {
    case 'service':
      return keys.need('service', inner);
    case 'tcp':
    case 'udp': {
      const services = portServices(keys, kind, named);
      const [only, more] = services;
      if (only && !more) return only;
      const members = services.map((service, index) => {
        const name = service.destination ? `${kind}/${formatPorts(service.destination)}` : kind;
        return names.add({ ...service, ...implicit(`${named.id}#${index}`, name, named.at) });
      });
      return { kind: 'group', ...named, of: 'service', members };
    }
    case 'ip': {
      if (keys.has('tos')) keys.refuse(['dscp'], 'cannot go with "tos"');
      const protocol = keys.need(
        'ip',
        parsed<number | 'any'>("a protocol's number, or any", (written) =>
          /^any$/i.test(written) ? 'any' : parseProtocol(written),
        ),
      );
      const dscp = keys.get('dscp', parsed('a number from 0 to 63 or a class such as AF41', parseDscp));
      const tos = keys.get(
        'tos',
        parsed('a byte, or VALUE/MASK', (written) => parseMasked(written, 0xff)),
      );
      return {
        kind: 'ip',
        ...named,
        protocol: protocol === 'any' ? undefined : protocol,
        fragment: keys.flag('fragment'),
        options: keys.get('options', oneOrMore(choice(IP_OPTIONS))),
        tos: dscp === undefined ? tos : { mask: 0xfc, value: dscp << 2 },
      };
    }
    case 'marked':
      return { kind: 'tag', ...named, tag: keys.need('marked', text) };
    case 'user':
      return { kind: 'user', ...named, user: keys.need('user', text) };
    case 'match':
      return {
        kind: 'custom',
        ...named,
        family: keys.get('family', family),
        protocol: keys.get('protocol', text),
        code: keys.need('match', code),
      };
  }
}

/** One service for each pair of a source and a destination range. */
function portServices(keys: Keys<'service'>, transport: 'tcp' | 'udp', named: Named): PortService[] {
  const [destinations, sources] = [
    keys.need(transport, portsOrAny),
    keys.get('source-port', portsOrAny) ?? ['any' as const],
  ];
  if (sources.length > 1 && sources.length * destinations.length > MAX_PORT_PAIRS)
    throw new PolicyError(keys.at, `these ports make over ${MAX_PORT_PAIRS} pairs; use ranges`);
  if (keys.flag('syn')) keys.refuse(['flags'], 'cannot go with "syn"');
  const common = {
    flags: keys.flag('syn') ? SYN_ONLY : keys.get('flags', tcpFlags),
    established: keys.flag('established'),
  };
  const range = (ports: PortRange | 'any'): PortRange | undefined => (ports === 'any' ? undefined : ports);
  return destinations.flatMap((to) =>
    sources.map((from): PortService => ({
      kind: 'ports',
      ...named,
      transport,
      source: range(from),
      destination: range(to),
      ...common,
    })),
  );
}
