/**
 * In a top rule set, Firewall Builder guesses from a rule's objects which way its packets go. In a branch it does not.
 * So the top rule set only sends each packet to Input, Forward or Output, and each rule goes into those that it is about.
 */
import { PATHS, type Path } from '../../../conditions/fields.js';
import { PolicyError } from '../../../diagnostic.js';
import { FAMILIES, type Family } from '../../../model/ip.js';
import { flatten, lookup } from '../../../model/lookup.js';
import type { Reference } from '../../../model/objects.js';
import type { Field, PolicyAction, PolicyRule, PolicyRuleSet } from '../../../model/rules.js';
import { MAX_BRANCH_DEPTH } from '../../../resolve/lists.js';
import { automaticRules, blankRule, only } from './automatic.js';
import { cannotSay, type Workshop } from './workshop.js';

type Step = Pick<PolicyRule, 'source' | 'destination' | 'service' | 'time' | 'interface'> &
  Partial<Pick<PolicyRule, 'direction'>>;

const NAMES = { input: 'Input', forward: 'Forward', output: 'Output' };
const MOST_COPIES = 200;
const NOTHING = 'no packet';

const branchTo = (ruleSet: Reference): PolicyAction => ({ kind: 'branch', ruleSet, alsoForMarking: false });

export function lowerPolicy(workshop: Workshop, families: readonly Family[]): void {
  const { firewall } = workshop;
  const itself = only(firewall);
  const entries: Record<Path, Partial<PolicyRule>> = {
    input: { destination: itself, direction: 'in' },
    forward: { firewallIsPartOfAny: false },
    output: { source: itself, direction: 'out' },
  };
  const rules = PATHS.map((path) => {
    const action = branchTo(new PathWriter(workshop, path).entry());
    return { ...blankRule(firewall, `to-${path}`), action, ...entries[path] };
  });
  workshop.ruleSet('Policy', { kind: 'policy', top: true, families, rules });
}

class PathWriter {
  private readonly done = new Map<PolicyRuleSet, Reference>();
  private depth = 0;

  constructor(
    private readonly workshop: Workshop,
    private readonly path: Path,
  ) {}

  entry(): Reference {
    const { workshop } = this;
    const { firewall } = workshop;
    const written = firewall.ruleSets.flatMap((ruleSet): PolicyRule[] => {
      if (ruleSet.kind !== 'policy' || !ruleSet.top) return [];
      if (ruleSet.stage && ruleSet.rules.length > 0) throw cannotSay(ruleSet, 'rules under "marking"');
      const rules = workshop.each<PolicyRule>(ruleSet, (rule) =>
        this.lower(rule.action.kind === 'return' ? { ...rule, action: { kind: 'deny' } } : rule),
      );
      if (ruleSet.families.length > 1 || rules.length === 0) return rules;
      return [
        { ...blankRule(firewall, ruleSet.name), action: branchTo(this.add(ruleSet.name, rules, ruleSet.families)) },
      ];
    });
    const rules = [...automaticRules(workshop).flatMap((rule) => this.lower(rule)), ...written];
    return workshop.ruleSet(NAMES[this.path], { kind: 'policy', top: false, families: FAMILIES, rules });
  }

  private add(name: string, rules: PolicyRule[], families = FAMILIES): Reference {
    return this.workshop.ruleSet(`${this.path[0]}_${name}`, { kind: 'policy', top: false, families, rules });
  }

  private target(reference: Reference): Reference {
    const ruleSet = lookup(this.workshop.policy, reference, 'policy');
    if (this.depth > MAX_BRANCH_DEPTH) throw new PolicyError(reference.at, 'branches form a loop, or nest too deep');
    let made = this.done.get(ruleSet);
    if (!made) {
      this.depth++;
      made = this.add(
        ruleSet.name,
        this.workshop.each<PolicyRule>(ruleSet, (rule) => this.lower(rule)),
        ruleSet.families,
      );
      this.depth--;
      // Firewall Builder takes a second branch to a rule set for a loop, and warns. Copies cannot share a limit, though.
      const hasLimits = ruleSet.rules.some(({ limits }) => limits.length > 0);
      if (hasLimits || this.workshop.ruleSets.length > MOST_COPIES) this.done.set(ruleSet, made);
    }
    return made;
  }

  /** A rule has one interface and one service field, so further conditions each take a branch. */
  private lower(rule: PolicyRule): PolicyRule[] {
    if (rule.tag ?? rule.classify ?? rule.route) throw cannotSay(rule, 'a mark that is set in the order of the rules');
    if (rule.mirror) throw cannotSay(rule, 'a mirrored rule, except under "semantics: fwbuilder"');
    const steps = this.stepsOf(rule);
    if (!steps) return [];
    const { family } = rule;
    let written = rule.action;
    if (written.kind === 'accounting' && written.countReplies) {
      this.workshop.diagnostics.add('warning', rule.at, 'in the .fwb file this rule does not count replies');
      written = { ...written, countReplies: false };
    }
    const goto = written.kind === 'branch' && written.goto;
    if ((goto || written.kind === 'return') && (steps.length > 1 || family))
      throw cannotSay(rule, '"return" or "goto" with this many conditions');
    const resets =
      written.kind === 'reject' &&
      (written.with ?? this.workshop.firewall.options.rejectWith ?? 'tcp-reset') === 'tcp-reset';
    if ((resets && !this.isTcp(steps.at(-1)?.service)) || (family && steps.length === 1)) steps.push({});

    const blank = {
      ...blankRule(this.workshop.firewall, rule.id),
      name: rule.name,
      comment: rule.comment,
      at: rule.at,
    };
    const [last = {}, ...earlier] = steps.toReversed();
    const action: PolicyAction =
      written.kind === 'branch'
        ? branchTo(this.target(written.ruleSet))
        : written.kind === 'reject'
          ? {
              ...written,
              with: resets ? last.service && 'tcp-reset' : (written.with ?? this.workshop.firewall.options.rejectWith),
            }
          : written;
    let made: PolicyRule = { ...blank, ...last, action, log: rule.log, limits: rule.limits };
    for (const step of earlier)
      made = { ...blank, ...step, action: branchTo(this.add(rule.name ?? 'rule', [made], family && [family])) };
    return goto ? [made, { ...blank, ...last, action: { kind: 'return' } }] : [made];
  }

  /** Firewall Builder resets TCP in a rule with no service, or with TCP services alone. */
  private isTcp(field: Field | undefined): boolean {
    const services = flatten(this.workshop.policy, field?.objects ?? [], 'service');
    return !field?.negated && services.every((each) => each.kind === 'ports' && each.transport === 'tcp');
  }

  /** Nothing if no packet on this path can match. */
  private stepsOf(rule: PolicyRule): Step[] | undefined {
    const { path, workshop } = this;
    const source = this.end(rule.source, path === 'output');
    const destination = this.end(rule.destination, path === 'input');
    if (source === NOTHING || destination === NOTHING || rule.paths?.includes(path) === false) return undefined;
    const vias: Step[] = [];
    for (const [direction, field] of [
      ['in', rule.inInterface],
      ['out', rule.outInterface],
    ] as const) {
      const lacksIt = path === (direction === 'in' ? 'output' : 'input');
      if (field && lacksIt && !field.negated) return undefined;
      if (!field || lacksIt) continue;
      const apart = field.negated
        ? flatten(workshop.policy, field.objects, 'address').map((each) => ({ ...only(each), negated: true }))
        : [field];
      vias.push(...apart.map((each) => ({ interface: each, direction })));
    }
    const states = rule.states?.join().toUpperCase();
    const inState =
      states === undefined ? undefined : only(workshop.custom(states, `-m conntrack --ctstate ${states}`));
    const fields = [rule.service, inState, ...(rule.also ?? [])].map((field) => this.services(field));
    if (fields.includes(NOTHING)) return undefined;
    const services = fields.filter((each) => typeof each === 'object');
    return Array.from({ length: Math.max(1, vias.length, services.length) }, (_, index) => ({
      ...(index === 0 && { source, destination, time: rule.time }),
      ...vias[index],
      service: services[index],
    }));
  }

  /** Only the firewall's own packets have a user. Firewall Builder drops one from a branch, unless it is custom code. */
  private services(field: Field | undefined): Field | undefined | typeof NOTHING {
    const services = flatten(this.workshop.policy, field?.objects ?? [], 'service');
    if (!field || !services.some(({ kind }) => kind === 'user')) return field;
    const objects = services.flatMap((each): Reference[] => {
      if (each.kind !== 'user') return [each];
      return this.path === 'output' ? [this.workshop.custom(each.name, `-m owner --uid-owner ${each.user}`)] : [];
    });
    return objects.length > 0 ? { ...field, objects } : field.negated ? undefined : NOTHING;
  }

  /** On each path, the firewall is either always or never this end of a packet. */
  private end(field: Field | undefined, isFirewall: boolean): Field | undefined | typeof NOTHING {
    const { policy, firewall } = this.workshop;
    const objects = flatten(policy, field?.objects ?? [], 'address');
    const others = objects.filter(({ id }) => id !== firewall.id);
    if (!field || others.length === objects.length) return this.workshop.addresses(field);
    if (isFirewall || others.length === 0) return field.negated === isFirewall ? NOTHING : undefined;
    return this.workshop.addresses({ ...field, objects: others });
  }
}
