import { valueIn } from '../../conditions/build.js';
import { NEVER } from '../../conditions/condition.js';
import { addressField } from '../../conditions/fields.js';
import { span } from '../../model/ranges.js';
import type { Device } from '../../resolve/resolved.js';
import type { Way } from '../cisco/policy.js';
import { block } from '../cisco/replacement.js';
import type { Report } from '../cisco/report.js';
import { devicesOf, type Site } from '../cisco/site.js';
import { releaseOf, type Release } from './release.js';

/** Stands for the address of the dynamic interface that a packet came in on. No packet is sent to it. */
export const DYNAMIC_ADDRESS = 0n;

/** A device's software and its interfaces, which commands know by names of their own. */
export class Appliance {
  readonly release: Release;
  /** Those that get lists and NAT. */
  readonly devices: readonly Device[];
  private readonly names: ReadonlyMap<string, string>;

  constructor(readonly report: Report) {
    this.release = releaseOf(report);
    this.devices = devicesOf(report).filter(({ unprotected }) => !unprotected);
    const choices = [(device: Device) => this.usualName(device), ({ name, label }: Device) => label || name];
    const isUnique = (names: readonly string[]): boolean =>
      new Set(names.map((name) => name.toLowerCase())).size === names.length;
    const names = choices.map((choose) => this.devices.map((device) => asName(choose(device)))).find(isUnique);
    if (!names) throw report.refusal('two interfaces have the same label, which is their name on the device');
    if (names.length === 0) throw report.refusal('all its interfaces are unprotected');
    this.names = new Map(this.devices.map(({ name }, index) => [name, names[index] ?? name]));
  }

  /** Firewall Builder names an interface that has no label after its security level. */
  private usualName({ name, label, securityLevel }: Device): string {
    const { semantics, platform } = this.report.firewall.firewall;
    if (label || semantics !== 'fwbuilder' || (platform !== 'pix' && platform !== 'fwsm')) return label || name;
    return securityLevel === 0 ? 'outside' : securityLevel === 100 ? 'inside' : `dmz${securityLevel}`;
  }

  nameOf({ name }: Device): string {
    return this.names.get(name) ?? name;
  }

  /** `what` is as in `clear configure nat`. */
  clear(what: string): string {
    return `clear ${this.release.modular ? 'configure ' : ''}${what}`;
  }

  /** Gives the interfaces their names and levels. One whose only name is that on the device is taken to have it. */
  interfaceCommands(): string[] {
    const { report, release, devices } = this;
    for (const { name } of devicesOf(report).filter(({ unprotected }) => unprotected))
      report.onFirewall(
        `"${name}" is unprotected, so it gets no list and no NAT, and what arrives on it is not filtered`,
      );
    const levels = devices.map(({ securityLevel }) => securityLevel);
    if (levels.some((level) => level > 100)) throw report.refusal('a security level is a number from 0 to 100');
    const isShared = new Set(levels).size < levels.length;
    if (isShared && !release.extended)
      throw report.refusal(`on ${release.name}, each interface needs a security level of its own`);
    // Levels decide nothing once every interface has a list, except in the old NAT.
    const setsLevels = !release.twiceNat || levels.some((level) => level > 0);
    const named = devices.flatMap((device) => {
      const [name, level] = [this.nameOf(device), device.securityLevel];
      if (!device.label && name === asName(device.name)) return [];
      if (!release.modular) return [`nameif ${device.name} ${name} security${level}`];
      return block(`interface ${device.name}`, [`nameif ${name}`, ...(setsLevels ? [`security-level ${level}`] : [])]);
    });
    return [...named, ...(isShared ? ['same-security-traffic permit inter-interface'] : [])];
  }
}

/** In a NAT rule, "any" stands for every interface. */
function asName(text: string): string {
  return text
    .trim()
    .replace(/[^\w.-]/g, '_')
    .replace(/^(?![a-z])|^(?=any$)/i, 'if')
    .slice(0, 48);
}

/** The one address that the device has on an interface. */
export function ownAddress(site: Site, device: Device): bigint | undefined {
  return device.dynamic ? DYNAMIC_ADDRESS : site.addressOf(device);
}

/** Packets as they arrive, before it is known whether NAT takes those for the interface's own address. */
export function arriving({ family }: Site, from: Device): Way {
  const own = valueIn(addressField('destination', family), span(DYNAMIC_ADDRESS));
  return { path: 'forward', from, isFor: (name) => (name === from.name ? own : NEVER) };
}
