import { any, interfaceIs, not } from '../conditions/build.js';
import type { Condition, Side } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import type { Field } from '../model/rules.js';
import type { OwnInterface, Scope } from './scope.js';

/** The interfaces of a rule: these or, if `except`, all others. */
export interface InterfaceChoice {
  readonly interfaces: readonly OwnInterface[];
  readonly except: boolean;
}

/** To Firewall Builder, negating several interfaces means the other protected ones that the firewall lists. */
export function chooseInterfaces(scope: Scope, field: Field): InterfaceChoice {
  const at = field.objects[0]?.at ?? scope.unit.firewall.at;
  const interfaces = scope.leaves(field, 'address').map((object) => {
    if (object.kind !== 'interface') throw new PolicyError(at, `"${object.name}" is not an interface`);
    // A rule set that several firewalls share names the interfaces of the one that holds it.
    const own = scope.ownInterface(object.id) ?? scope.interfaces.find(({ device }) => device === object.name);
    if (!own) throw new PolicyError(at, `the interface "${object.name}" is not one of this firewall's`);
    return own;
  });
  if (!field.negated || interfaces.length === 1 || scope.plain) return { interfaces, except: field.negated };
  const others = scope.interfaces.filter(
    ({ object, device, loopback, shared, bridgePort }) =>
      !loopback &&
      !shared &&
      !object.unprotected &&
      (scope.options.bridging || !bridgePort) &&
      !interfaces.some((excluded) => excluded.device === device),
  );
  return { interfaces: others, except: false };
}

export function interfaceCondition({ interfaces, except }: InterfaceChoice, side: Side): Condition {
  const listed = any(
    interfaces.map(({ bridgePort, device }) =>
      bridgePort ? { kind: 'bridgePort', side, name: device } : interfaceIs(side, [device]),
    ),
  );
  return except ? not(listed) : listed;
}
