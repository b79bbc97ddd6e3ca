import type { Condition } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import type { NatRule } from '../model/rules.js';
import { parseProtocol, PROTOCOL, type PortRange } from '../model/services.js';
import type { Addresses } from './addresses.js';
import type { Translation } from './resolved.js';
import { serviceCondition, serviceMatch } from './services.js';

/** Some of a NAT rule's services, and the ports that they are given. */
export interface PortTranslation {
  readonly match: Condition;
  readonly source?: Translation['ports'];
  readonly destination?: Translation['ports'];
}

export function portTranslations({ scope, family }: Addresses, rule: NatRule): PortTranslation[] {
  const unchanged = (): PortTranslation[] => [{ match: serviceMatch(scope, rule.service, family, false) }];
  if (!rule.translatedService) return unchanged();
  const [translated, more] = scope.leaves(rule.translatedService, 'service');
  if (!translated || more || rule.translatedService.negated)
    throw new PolicyError(rule.at, 'the translated service must be one service');
  if (!rule.service || rule.service.negated)
    throw new PolicyError(rule.at, 'to translate a service, the rule must say which services it replaces');
  const originals = scope.leaves(rule.service, 'service');
  if (translated.kind !== 'ports') {
    if (originals.every((original) => original === translated)) return unchanged();
    throw new PolicyError(rule.at, `only TCP and UDP ports can be translated, not "${translated.name}"`);
  }

  const { transport } = translated;
  return originals.map((original) => {
    const fits =
      original.kind === 'custom'
        ? parseProtocol(original.protocol ?? '') === PROTOCOL[transport]
        : original.kind === 'ports' && original.transport === transport;
    if (!fits)
      throw new PolicyError(
        rule.at,
        `"${original.name}" cannot become "${translated.name}": NAT does not change the protocol`,
      );
    const change = (range: PortRange | undefined, before: PortRange | undefined): Translation['ports'] =>
      range && range.join() !== before?.join() ? { transport, range } : undefined;
    const before = original.kind === 'ports' ? original : undefined;
    // A service often has ports at both ends, like "from 1024 up, to 80". Only the end that the rule translates changes.
    const both = translated.source && translated.destination;
    return {
      match: serviceCondition(scope, original, family),
      source: both && !rule.translatedSource ? undefined : change(translated.source, before?.source),
      destination:
        both && rule.translatedSource && !rule.translatedDestination
          ? undefined
          : change(translated.destination, before?.destination),
    };
  });
}
