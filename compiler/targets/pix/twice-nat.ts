/**
 * From 8.3, NAT is one table whose first matching rule translates both ends. So each redirect is written once with each
 * rule of source NAT that its packets can meet, and the rules for sources alone come after them all.
 */
import { addTo } from '../../collections.js';
import { formatIp, prefixOf } from '../../model/ip.js';
import { covers, intersect, members, soleValue, span, type Range, type Ranges } from '../../model/ranges.js';
import { PROTOCOL } from '../../model/services.js';
import { cidrsOf, TCP_AND_UDP } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, Origin } from '../../resolve/resolved.js';
import { both, dimensionsOf, within, without, type Box } from '../cisco/boxes.js';
import type { Entry } from '../cisco/entries.js';
import { netmask, networkPhrase, portPhrase, provenance } from '../cisco/phrases.js';
import { Definitions } from '../cisco/replacement.js';
import { ownAddress } from './appliance.js';
import type { NatCommands, NatPlan } from './nat-plan.js';
import { ALL, byNetwork, imageOf, shifted, type Redirect } from './redirects.js';

const MATCHED = ['source', 'destination', 'protocol', 'destinationPort', 'sourcePort'];

export function twiceNat(plan: NatPlan): NatCommands {
  return new TwiceNat(plan).commands();
}

class TwiceNat {
  private readonly objects = new Definitions('glacis-nat');
  private readonly rules = new Map<string, string>();
  private turnsBack = false;

  constructor(private readonly plan: NatPlan) {}

  commands(): NatCommands {
    const { plan } = this;
    const { devices } = plan.appliance;
    const { boxes } = plan.site;
    const barred = new Map<Device, Box[]>();
    for (const from of devices) {
      const unwritten: Box[] = [];
      for (const redirect of plan.redirects(from)) {
        const { to, exempt, box } = redirect;
        if (to && devices.includes(to))
          for (const rest of boxes.minus([box], unwritten)) this.redirect({ ...redirect, box: rest }, from, to);
        else if (!exempt) addTo(barred, from, box);
        if (!to || !devices.includes(to)) unwritten.push(box);
      }
    }
    for (const from of devices) {
      for (const to of devices.filter((each) => each !== from || this.turnsBack)) {
        const own = ownAddress(plan.site, from);
        // A rule with a destination also chooses the exit, so it may name only what is routed there.
        const routed = intersect(plan.site.behind(to), boxes.others('destination', own === undefined ? [] : span(own)));
        for (const source of plan.sources(from, to)) {
          const { destination } = source.box;
          const parts =
            !destination || covers(destination, routed)
              ? [without(source.box, 'destination')]
              : both(source.box, { destination: routed });
          for (const box of parts) this.rule(from, to, box, source);
        }
      }
    }
    const hairpin = this.turnsBack ? ['same-security-traffic permit intra-interface'] : [];
    return {
      clear: ['clear configure nat'],
      define: [...this.objects.lines(true), ...this.rules.values(), ...hairpin],
      barred,
    };
  }

  private redirect(redirect: Redirect, from: Device, to: Device): void {
    const { box, host, shift, port } = redirect;
    const image = imageOf(redirect);
    for (const source of this.plan.sources(from, to)) {
      for (const met of both(image, source.box)) {
        const destination = host === undefined ? shifted(met.destination ?? ALL, -shift) : (box.destination ?? ALL);
        const ports = port === undefined ? met.destinationPort : box.destinationPort;
        this.rule(
          from,
          to,
          { ...without(met, 'destinationPort'), destination, ...(ports && { destinationPort: ports }) },
          source,
          redirect,
        );
        this.turnsBack ||= from === to && source.translation !== undefined;
      }
      if (within(image, source.box)) return;
    }
    this.rule(from, to, box, undefined, redirect);
  }

  private rule(from: Device, to: Device, box: Box, source: Entry | undefined, redirect?: Redirect): void {
    const { appliance } = this.plan;
    const origin = (redirect?.exempt === false ? redirect : (source ?? redirect))?.origin as Origin;
    const stray = dimensionsOf(box).find(([name]) => !MATCHED.includes(name));
    if (stray || (box.protocol && !covers(TCP_AND_UDP, box.protocol)))
      throw unsupported(
        (source?.translation ? source : (redirect ?? source))?.origin ?? origin,
        'a NAT rule can match only addresses and TCP or UDP ports',
      );
    const isIdentity = !source?.translation && redirect?.exempt !== false;
    for (const sources of this.sourceClauses(box, source, to)) {
      const isDynamic = sources.startsWith('source dynamic');
      if (isDynamic && box.sourcePort)
        throw unsupported(source?.origin ?? origin, 'a rule that shares its new source cannot match source ports');
      for (const destinations of this.destinationClauses(box, redirect, from)) {
        for (const service of this.serviceClauses(box, redirect)) {
          const dns = this.rewritesDns(source, isDynamic && !destinations && !service);
          const ending = isDynamic ? dns : isIdentity ? this.identityEnding(from, to) : 'unidirectional';
          const rule = [
            `nat (${appliance.nameOf(from)},${appliance.nameOf(to)})`,
            sources,
            destinations,
            service,
            ending,
          ]
            .filter(Boolean)
            .join(' ');
          if (!this.rules.has(rule)) this.rules.set(rule, `${rule} description ${provenance(origin)}`);
        }
      }
    }
  }

  /** A rule that changes nothing may hold both ways, unless that would hide a translation of the other direction. */
  private identityEnding(from: Device, to: Device): string {
    const { plan } = this;
    if (plan.sources(to, from).length > 0) return 'unidirectional';
    return plan.appliance.release.natOptions ? 'no-proxy-arp route-lookup' : '';
  }

  private rewritesDns(source: Entry | undefined, isPossible: boolean): string {
    if (!source?.origin.platform?.asa8_nat_dns) return '';
    if (isPossible) return 'dns';
    throw unsupported(
      source.origin,
      'DNS answers can be rewritten only by a rule that translates a source for all destinations and services',
    );
  }

  private sourceClauses({ source: values }: Box, source: Entry | undefined, exit: Device): string[] {
    const to = source ? this.plan.target(source, exit) : ({ kind: 'same' } as const);
    if (source && to.kind === 'network')
      return byNetwork(source.origin, values ?? ALL, to.range).flatMap(({ values: some, shift }) =>
        some.map((range) => `source static ${this.addresses([range])} ${this.addresses(shifted([range], shift))}`),
      );
    const real = values
      ? this.addresses(values)
      : this.plan.appliance.release.unified && to.kind !== 'same'
        ? this.addresses(ALL)
        : 'any';
    if (!('range' in to))
      return [to.kind === 'same' ? `source static ${real} ${real}` : `source dynamic ${real} interface`];
    const isShared = to.range[0] !== to.range[1] && this.plan.appliance.release.natOptions;
    return [`source dynamic ${real} ${isShared ? 'pat-pool ' : ''}${this.addresses([to.range], true)}`];
  }

  private destinationClauses({ destination }: Box, redirect: Redirect | undefined, from: Device): string[] {
    const clause = (mapped: string, real: Ranges): string => `destination static ${mapped} ${this.addresses(real)}`;
    if (!destination) return [''];
    if (!redirect || (redirect.host === undefined && redirect.shift === 0n))
      return [clause(this.addresses(destination), destination)];
    const { host, shift } = redirect;
    if (host === undefined) return destination.map((range) => clause(this.addresses([range]), shifted([range], shift)));
    const isOwn = soleValue(destination) === ownAddress(this.plan.site, from);
    return isOwn
      ? [clause('interface', span(host))]
      : destination.map((range) => clause(this.addresses([range]), span(host)));
  }

  /** The first object is the packet as it arrives, and the second as it leaves. */
  private serviceClauses({ protocol, sourcePort, destinationPort }: Box, redirect: Redirect | undefined): string[] {
    if (!protocol) return [''];
    const object = (transport: string, from: Range | undefined, to: Range | undefined): string => {
      const ends = [from && `source ${portPhrase(from)}`, to && `destination ${portPhrase(to)}`].filter(Boolean);
      return this.objects.name('service', 'object service NAME', [['service', transport, ...ends].join(' ')]);
    };
    const port = redirect?.port;
    const whole: Range = [1n, 65535n];
    return members(protocol).flatMap((number) => {
      const transport = Number(number) === PROTOCOL.tcp ? 'tcp' : 'udp';
      return (sourcePort ?? [undefined]).flatMap((from) =>
        (destinationPort ?? [from && port === undefined ? undefined : whole]).map(
          (to) =>
            `service ${object(transport, from, to)} ${object(transport, from, port === undefined ? to : [port, port])}`,
        ),
      );
    });
  }

  /** A pool may not be written as a subnet. */
  private addresses(values: Ranges, isPool = false): string {
    const [range] = values;
    if (!range || values.length > 1) {
      const body = cidrsOf(values, 4).map((each) => `network-object ${networkPhrase(each)}`);
      return this.objects.name('group', 'object-group network NAME', body);
    }
    const [first, last] = range.map((address) => formatIp(address, 4));
    const prefix = isPool ? undefined : prefixOf(range, 4);
    const body =
      first === last
        ? `host ${first}`
        : prefix === undefined
          ? `range ${first} ${last}`
          : `subnet ${first} ${netmask(prefix)}`;
    return this.objects.name('net', 'object network NAME', [body]);
  }
}
