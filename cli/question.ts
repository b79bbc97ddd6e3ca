/** What the flags of `query` ask about. */
import type { Question } from '../compiler/analysis/query.js';
import type { Subject } from '../compiler/analysis/subject.js';
import { all, any, interfaceIs, pathIs, protocolIs, valueIn } from '../compiler/conditions/build.js';
import { ALWAYS, type Condition } from '../compiler/conditions/condition.js';
import { addressField, portField, type End } from '../compiler/conditions/fields.js';
import { Diagnostics } from '../compiler/diagnostic.js';
import { parsePorts, PORTS_EXPECTED } from '../compiler/formats/yaml/literals.js';
import { FAMILIES, LAST_ADDRESS, networkOf, parseCidr, parseIp, type Family } from '../compiler/model/ip.js';
import { isOfCategory } from '../compiler/model/lookup.js';
import { normalize, span, type Range } from '../compiler/model/ranges.js';
import { icmpProtocol, parseProtocol, PROTOCOL } from '../compiler/model/services.js';
import { Addresses } from '../compiler/resolve/addresses.js';
import { Scope } from '../compiler/resolve/scope.js';
import type { Loaded } from './load.js';

export interface QuestionFlags {
  readonly src?: string;
  readonly dst?: string;
  readonly proto?: string;
  readonly dport?: string;
  readonly in?: string;
  readonly spoofing: boolean;
}

/** `service` is that of {@link serviceOf}, which needs no policy, so that a mistake in it is told at once. */
export function questionOf(
  loaded: Loaded,
  firewall: string,
  subject: Subject,
  flags: QuestionFlags,
  service: Condition,
): Question {
  const addresses = (end: End, text?: string): Condition =>
    text === undefined ? ALWAYS : addressesOf(loaded, firewall, end, text);
  return {
    match: all([addresses('source', flags.src), arrival(subject, flags.in)]),
    either: all([addresses('destination', flags.dst), service]),
    spoofed: flags.spoofing,
  };
}

function arrival({ firewall }: Subject, name?: string): Condition {
  if (name === undefined) return ALWAYS;
  return name === 'local' && !firewall.devices.some((device) => device.name === name)
    ? pathIs('output')
    : interfaceIs('in', [name]);
}

export function serviceOf({ proto, dport }: QuestionFlags): Condition {
  if (proto === undefined && dport === undefined) return ALWAYS;
  const protocol = parseProtocol(proto ?? 'tcp');
  if (protocol === undefined) throw new Error(`"${proto}" is not a protocol`);
  if (dport === undefined) {
    if (!/^icmp$/i.test(proto ?? '')) return protocolIs(protocol);
    return any(
      FAMILIES.map((family) =>
        all([within('source', family, [0n, LAST_ADDRESS[family]]), protocolIs(icmpProtocol(family))]),
      ),
    );
  }
  if (protocol !== PROTOCOL.tcp && protocol !== PROTOCOL.udp) throw new Error('only TCP and UDP have ports');
  const ports = dport.split(',').flatMap((text) => {
    const range = parsePorts(text);
    if (!range) throw new Error(`"${text}" is not ${PORTS_EXPECTED}`);
    return span(...range);
  });
  return valueIn(portField('destination', protocol === PROTOCOL.tcp ? 'tcp' : 'udp'), normalize(ports));
}

/** Unlike `valueIn`, it still says which family is meant when the range is all of it. */
function within(end: End, family: Family, range: Range): Condition {
  return { kind: 'value', field: addressField(end, family), values: [range] };
}

/** Addresses, networks and ranges, or the names of objects as this firewall sees them. */
function addressesOf({ policy, units, externals }: Loaded, firewall: string, end: End, text: string): Condition {
  const unit = units.find(({ name }) => name === firewall)!;
  const objects = [...policy.objects.values()];
  const one = (word: string): Condition => {
    const network = parseCidr(word);
    if (network) return within(end, network.family, networkOf(network));
    const [first, last, more] = word.split('-').map((part) => parseIp(part) ?? null);
    if (first && last?.family === first.family && first.address <= last.address && more === undefined)
      return within(end, first.family, [first.address, last.address]);

    const named = objects.filter((object) => object.name === word && isOfCategory(object, 'address'));
    const own = named.filter((object) => object.kind === 'interface' && object.host?.id === unit.firewall.id);
    const [object, twin] = own.length > 0 ? own : named;
    if (!object) throw new Error(`"${word}" is no address, network or range, and no address object has that name`);
    if (twin)
      throw new Error(`"${word}" names the objects on lines ${object.at.line} and ${twin.at.line}; give the address`);
    const scope = new Scope(policy, unit, unit.firewall.platform, externals, new Diagnostics());
    const field = { negated: false, objects: [object] };
    return any(FAMILIES.map((family) => new Addresses(scope, family).match(field, end)));
  };
  const words = new Set(text.split(',').map((word) => word.trim()));
  return objects.some(({ name }) => name === text) ? one(text) : any([...words].map(one));
}
