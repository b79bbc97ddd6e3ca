import {
  AnalysisLimitError,
  checkPolicy,
  hasErrors,
  diffFirewalls,
  readPolicy,
  resolveFirewall,
  runPolicyTests,
} from '../../compiler/index.js';
import type { Diagnostic, Finding, FirewallSummary, Policy, Subject } from '../../compiler/index.js';
import type { PlanGroup } from '../api.js';
import { needsAgent } from '../ssh/fitness.js';
import { AccessProver } from './access.js';
import { build } from './build.js';
import { choose } from './choice.js';
import { grouped } from './groups.js';
import type { Job, NewArtifact, PlannedFirewall, Result, Share, Source } from './job.js';
import { WeakenedBlocks } from './weakened-blocks.js';

const CHANGES_OF_A_KIND = 50;
const MAX_FINDINGS = 200;

export interface Surroundings {
  store(artifact: NewArtifact): Promise<void>;
  sourceOf(revision: number): Promise<Source>;
}

type Draft = { -readonly [Key in keyof PlanGroup]: PlanGroup[Key] };
type Earlier = Source & { readonly policy?: Policy };

export async function makePlan(job: Job, share: Share, surroundings: Surroundings): Promise<Result> {
  const { source } = job;
  const { policy, diagnostics } = read(source);
  // A fault outside the firewalls may be a rule or a test that went unread. Naming the firewalls accepts that.
  const isFaulty = hasErrors(diagnostics) && !source.firewalls;
  const chosen = !policy
    ? 'the policy cannot be read'
    : isFaulty
      ? 'the policy has errors: mend them, or name the firewalls'
      : choose(policy, source);
  if (!policy || typeof chosen === 'string')
    return {
      rejection: chosen as string,
      diagnostics,
      tests: { passed: 0, failures: [] },
      firewalls: [],
      groups: new Map(),
    };

  const planner = new Planner(job, policy, surroundings);
  const firewalls: PlannedFirewall[] = [];
  const edge = (index: number): number => Math.floor((chosen.length * index) / share.of);
  for (const summary of chosen.slice(edge(share.index), edge(share.index + 1)))
    firewalls.push(await planner.plan(summary));
  if (!job.quick) await planner.addFindings();
  return { diagnostics, tests: planner.tests, firewalls, groups: grouped(planner.drafts.values()) };
}

function read({ content, path, externals }: Source): ReturnType<typeof readPolicy> {
  return readPolicy(content, path, externals.files);
}

class Planner {
  readonly tests = { passed: 0, failures: [] as Diagnostic[] };
  readonly drafts = new Map<string, Draft>();
  private readonly earlier = new Map<number, Earlier>();
  private readonly diffs = new Map<string, PlanGroup['diff']>();
  private readonly prover: AccessProver;
  private readonly blocks: WeakenedBlocks;

  constructor(
    private readonly job: Job,
    private readonly policy: Policy,
    private readonly surroundings: Surroundings,
  ) {
    this.prover = new AccessProver(job.fleet);
    this.blocks = new WeakenedBlocks(job.blocks);
  }

  async plan(summary: FirewallSummary): Promise<PlannedFirewall> {
    const { name, inactive } = summary;
    const standing = this.job.fleet.get(name);
    const base = standing?.artifact ?? null;
    const {
      diagnostics = [],
      artifact,
      firewall,
      slots = [],
    } = inactive ? {} : build(this.policy, name, this.job.source);
    const isChanged = artifact?.sha256 !== base || standing?.resend;
    const outcome = inactive ? 'inactive' : !artifact ? 'failed' : isChanged ? 'changed' : 'unchanged';
    const target = artifact?.target ?? null;
    const draft: Draft = {
      firewalls: [name],
      outcome,
      target,
      notes: [],
      diagnostics,
      access: null,
      diff: null,
      findings: [],
    };
    this.drafts.set(name, draft);

    for (const { passed, file, line, message } of firewall
      ? runPolicyTests(this.policy, firewall, this.job.source)
      : []) {
      if (passed) this.tests.passed++;
      else this.tests.failures.push({ file, line, severity: 'error', message: `${name}: ${message}` });
    }
    if (outcome === 'unchanged' && standing?.refusal)
      draft.notes.push(`its agent refused these rules: ${standing.refusal}`);
    if (outcome === 'changed' && artifact && firewall) {
      await this.surroundings.store(artifact);
      let before: Promise<Subject | undefined> | undefined;
      const old = (): Promise<Subject | undefined> => (before ??= this.before(name));
      draft.access = await this.prover.prove(firewall, slots, async () => (await old())?.firewall);
      draft.notes.push(...this.blocks.notes(standing?.tables ?? '[]', artifact.tables));
      const unfit = standing?.isOverSsh && needsAgent(slots);
      if (unfit) draft.notes.push(`the push over SSH will be refused: ${unfit}`);
      if (base === null) draft.notes.push('these are its first rules');
      else if (base === artifact.sha256) draft.notes.push('the same rules are sent again');
      else if (this.job.quick) draft.notes.push('its traffic was not compared');
      else await this.addDiff(draft, [base, artifact.sha256], old, { firewall, policy: this.policy });
    }
    return { name, labels: summary.labels, outcome, target, artifact: artifact?.sha256 ?? null, base, diagnostics };
  }

  /** Those of the changed firewalls that their present rules do not have. */
  async addFindings(): Promise<void> {
    const changed = [...this.drafts].filter(([, { outcome }]) => outcome === 'changed').map(([name]) => name);
    const check = (
      { policy, target, externals }: Earlier,
      firewalls: string[],
      rules?: Set<string>,
    ): readonly Finding[] =>
      policy && firewalls.length > 0 ? checkPolicy(policy, { target, externals, firewalls, rules }).findings : [];
    const found = check({ ...this.job.source, policy: this.policy }, changed);
    const keyOf = ({ kind, firewall, id }: Finding): string => JSON.stringify([kind, firewall, id]);
    const known = new Set<string>();
    const rules = new Set(found.map(({ id }) => id));
    const withFindings = [...new Set(found.map(({ firewall }) => firewall ?? ''))];
    const basisOf = (name: string): number => this.job.fleet.get(name)?.basis ?? 0;
    for (const basis of new Set(withFindings.map(basisOf))) {
      const names = withFindings.filter((name) => basisOf(name) === basis);
      if (basis) for (const finding of check(await this.revision(basis), names, rules)) known.add(keyOf(finding));
    }
    for (const finding of found) {
      const draft = this.drafts.get(finding.firewall ?? '');
      if (!draft || known.has(keyOf(finding))) continue;
      if (draft.findings.length < MAX_FINDINGS) draft.findings.push(finding);
      else if (!draft.notes.at(-1)?.startsWith('it has more'))
        draft.notes.push('it has more findings: see `glacis check`');
    }
  }

  private async addDiff(
    draft: Draft,
    artifacts: string[],
    old: () => Promise<Subject | undefined>,
    after: Subject,
  ): Promise<void> {
    const before = await old();
    if (!before) return void draft.notes.push('its traffic was not compared: its present policy no longer compiles');
    const devices = [before, after].map(({ firewall }) => firewall.devices);
    const key = JSON.stringify([artifacts, devices], (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    try {
      draft.diff = this.diffs.get(key) ?? diffFirewalls(before, after, { limit: CHANGES_OF_A_KIND });
      this.diffs.set(key, draft.diff);
    } catch (error) {
      if (!(error instanceof AnalysisLimitError)) throw error;
      draft.notes.push(`its traffic was not compared: ${error.message}`);
    }
  }

  private async before(name: string): Promise<Subject | undefined> {
    const basis = this.job.fleet.get(name)?.basis;
    if (!basis) return undefined;
    const { policy, target, externals } = await this.revision(basis);
    const firewall = policy && resolveFirewall(policy, name, { target, externals }).firewall;
    return firewall && { firewall, policy };
  }

  private async revision(number: number): Promise<Earlier> {
    if (!this.earlier.has(number)) {
      const source = await this.surroundings.sourceOf(number);
      this.earlier.set(number, { ...source, content: new Uint8Array(), policy: read(source).policy });
    }
    return this.earlier.get(number)!;
  }
}
