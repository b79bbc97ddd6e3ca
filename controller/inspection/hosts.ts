import type { RunTimeSet } from '../../compiler/conditions/condition.js';
import { usualGuess, type RunTime } from '../../compiler/interpreter/answer.js';
import { Network } from '../../compiler/interpreter/network.js';
import { networkOf, parseCidr, type Cidr, type Family } from '../../compiler/model/ip.js';
import { contains, normalize, type Ranges } from '../../compiler/model/ranges.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import { listSlots } from '../../compiler/targets/inventory.js';

/** A firewall, with what its agent last reported. */
export interface Host {
  readonly name: string;
  readonly revision: number;
  readonly slots: readonly { readonly name: string; readonly sample: readonly string[]; readonly isWhole: boolean }[];
  /** The addresses from which it reaches the controller. */
  readonly sources: readonly { readonly device: string; readonly source: string }[];
  /** It does not run that revision yet. */
  readonly isBehind: boolean;
}

/** An agent has said which of its slots have an address. */
export interface Answered {
  readonly firewall: string;
  readonly address: string;
  readonly slots: readonly string[];
}

/** What the policy leaves to a host, as far as its agent has told. */
export class Surroundings implements RunTime {
  readonly network: Network;
  readonly assumed = new Set<string>();
  /** The lists that a rule has asked about, and that are too long for a status. */
  readonly consulted = new Set<string>();

  constructor(
    firewall: ResolvedFirewall,
    readonly host: Host,
    readonly answered: readonly Answered[],
  ) {
    this.network = new Network(firewall, dynamicAddresses(firewall, host));
  }

  addresses(set: RunTimeSet, family: Family): Ranges {
    const slot = this.host.slots.find(({ name }) => name === set.name);
    if (slot?.isWhole) return rangesOf(slot.sample, family);
    if (set.kind === 'interface' || set.kind === 'networks') {
      const ranges = this.network.interfaceSet(set, family);
      if (ranges.length === 0) this.assumed.add(`${set.source} has no IPv${family} address`);
      return ranges;
    }
    this.consulted.add(set.label);
    const listed = this.answered.filter(({ slots }) => slots.includes(set.name)).map(({ address }) => address);
    return rangesOf([...(slot?.sample ?? []), ...listed], family);
  }

  guess(test: Parameters<RunTime['guess']>[0]): boolean {
    return usualGuess(test, this.assumed);
  }
}

function cidrsOf(texts: readonly string[]): Cidr[] {
  return texts.flatMap((text) => parseCidr(text) ?? []);
}

function rangesOf(texts: readonly string[], family: Family): Ranges {
  return normalize(cidrsOf(texts).flatMap((cidr) => (cidr.family === family ? [networkOf(cidr)] : [])));
}

function dynamicAddresses(firewall: ResolvedFirewall, host: Host): Map<string, Cidr[]> {
  const dynamic = firewall.devices.filter((device) => device.dynamic);
  const slots = dynamic.length > 0 ? listSlots(firewall) : [];
  const reported = (kind: string, device: string): Cidr[] => {
    const slot = slots.find((each) => each.kind === kind && each.source === device);
    return cidrsOf(host.slots.find(({ name }) => name === slot?.name)?.sample ?? []);
  };
  return new Map(
    dynamic.flatMap(({ name }) => {
      const dialled = cidrsOf(host.sources.filter(({ device }) => device === name).map(({ source }) => source));
      const networks = reported('networks', name);
      const addresses = [...reported('interface', name), ...dialled].map((own) => {
        const network = networks.find((it) => it.family === own.family && contains([networkOf(it)], own.address));
        return { ...own, prefix: network?.prefix ?? own.prefix };
      });
      return addresses.length > 0 ? [[name, addresses] as const] : [];
    }),
  );
}
