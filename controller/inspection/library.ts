import { LRUCache } from 'lru-cache';
import { groupedBy } from '../../compiler/collections.js';
import { readPolicy, type CompileOptions, type Policy } from '../../compiler/index.js';
import { seenFrom } from '../../compiler/model/lookup.js';
import { listUnits, type Unit } from '../../compiler/resolve/units.js';
import { ApiError } from '../http/errors.js';
import type { Source } from '../plans/job.js';
import type { Host } from './hosts.js';

const REVISIONS_KEPT = 4;

export interface Revision {
  readonly policy: Policy;
  readonly options: Required<Pick<CompileOptions, 'externals'>> & CompileOptions;
}

export interface Chosen {
  readonly revision: number;
  readonly firewall: string;
}

/** The revisions that a worker has read of late. */
export class Library {
  private readonly revisions = new LRUCache<number, Revision>({ max: REVISIONS_KEPT });

  constructor(private readonly sourceOf: (revision: number) => Promise<Source>) {}

  private async open(number: number): Promise<Revision> {
    const known = this.revisions.get(number);
    if (known) return known;
    const { content, path, externals, target } = await this.sourceOf(number);
    const { policy, diagnostics } = readPolicy(content, path, externals.files);
    if (!policy) throw new ApiError(422, 'bad-policy', `revision ${number} cannot be read: ${diagnostics[0]?.message}`);
    const revision = { policy, options: { target, externals } };
    this.revisions.set(number, revision);
    return revision;
  }

  /** `seen` is the policy with each name meaning what it does on that firewall. */
  async find({ revision, firewall }: Chosen): Promise<Revision & { unit: Unit; seen: Policy }> {
    const { policy, options } = await this.open(revision);
    const unit = listUnits(policy).find(({ name }) => name === firewall);
    if (!unit) throw new ApiError(404, 'not-found', `revision ${revision} has no firewall ${JSON.stringify(firewall)}`);
    return { policy, options, unit, seen: seenFrom(policy, unit.firewall, unit.cluster) };
  }

  /** Each revision that some of these firewalls should run, with those firewalls. */
  async *across(fleet: readonly Host[]): AsyncGenerator<Revision & { units: Unit[] }> {
    for (const [number, hosts] of groupedBy(fleet, ({ revision }) => [revision])) {
      const revision = await this.open(number);
      const names = new Set(hosts.map(({ name }) => name));
      yield { ...revision, units: listUnits(revision.policy).filter(({ name }) => names.has(name)) };
    }
  }
}
