/** Writes a policy in version 24 of Firewall Builder's format. */
import { Diagnostics, PolicyError } from '../../diagnostic.js';
import { categoryOf, seenFrom } from '../../model/lookup.js';
import type { Policy } from '../../model/objects.js';
import { listUnits } from '../../resolve/units.js';
import { Library } from './library.js';
import { lowerFirewall } from './lowering/firewall.js';
import { writeOwner, type Owner } from './owner.js';
import { element, printXml, type Element } from './xml.js';

const PROLOGUE = '<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE FWObjectDatabase SYSTEM "fwbuilder.dtd">\n';

/** The result is unusable if errors were reported. An owner that `isBroken` already does not hold up the others. */
export function writeFwb(written: Policy, diagnostics: Diagnostics, isBroken: (owner: Owner) => boolean): string {
  const objects = new Map(written.objects);
  const policy = { ...written, objects };
  const library = new Library();
  const clustered = new Set(listUnits(policy).flatMap(({ firewall, cluster }) => (cluster ? [firewall.id] : [])));
  const holders = new Map<string, Owner | undefined>();
  for (const owner of [...policy.firewalls, ...policy.clusters])
    for (const { id } of owner.ruleSets) holders.set(id, holders.has(id) || isPlain(owner) ? undefined : owner);
  const ruleIds = new Set<string>();

  const write = (owner: Owner, found: Diagnostics): Element | undefined =>
    found.attempt(() => {
      const fault = owner.diagnostics?.find(({ severity }) => severity === 'error');
      if (fault) throw new PolicyError(fault, fault.message);
      if (owner.kind === 'firewall' && isPlain(owner) && clustered.has(owner.id))
        throw new PolicyError(owner.at, 'a member of a cluster can be written only under "semantics: fwbuilder"');
      const view = owner.kind === 'firewall' ? seenFrom(policy, owner) : { ...policy, bindings: owner.bindings };
      const lowered =
        owner.kind === 'firewall' && isPlain(owner) ? lowerFirewall({ ...view, objects }, owner, found) : owner;
      return writeOwner(lowered, { library, policy: view, holders, ruleIds, diagnostics: found });
    }, `${owner.kind} "${owner.name}"`);

  for (const owner of [...policy.firewalls, ...policy.clusters]) {
    const found = new Diagnostics();
    let made = write(owner, found);
    const fault = found.all.find(({ severity }) => severity === 'error');
    if (fault && isBroken(owner)) {
      diagnostics.add('warning', fault, `"${owner.name}" is written inactive and with no rules: ${fault.message}`);
      made = write(emptied(owner, fault.message), diagnostics);
    } else {
      for (const each of found.all) diagnostics.add(each.severity, each, each.message);
    }
    if (made) library.add(made);
  }
  for (const object of written.objects.values()) {
    const category = categoryOf(object);
    try {
      if (category && !object.implicit) library.refs(policy, [object], category);
    } catch (error) {
      // Whatever a firewall uses has been written, or reported, above.
      if (!(error instanceof PolicyError)) throw error;
    }
  }
  const [test] = policy.tests ?? [];
  if (test) diagnostics.add('warning', test.at, 'the .fwb format has no place for tests, so they are left out');
  const root = { xmlns: 'http://www.fwbuilder.org/1.0/', version: 24, id: 'root' };
  return PROLOGUE + printXml(element('FWObjectDatabase', root, library.libraries()));
}

/** Others may refer to its addresses and rule sets, so those stay. */
function emptied(owner: Owner, reason: string): Owner {
  const ruleSets = owner.ruleSets.map((ruleSet) => ({ ...ruleSet, rules: [], diagnostics: [] }));
  return { ...owner, ruleSets, diagnostics: [], inactive: true, comment: `Its rules were not converted: ${reason}` };
}

function isPlain(owner: Owner): boolean {
  return owner.kind === 'firewall' && owner.semantics === 'glacis';
}
