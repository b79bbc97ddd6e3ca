/**
 * What one connection to a device achieves. Each step follows from what the device and the database say, so any replica
 * can take the next at any time. The one thing remembered is which trial was seen loaded before this connection was
 * opened: only then does the connection prove that the new rules let the controller in.
 */
import type { Artifact, Refusal } from '../../proto/messages.js';
import { newId } from '../secrets.js';
import { Unfit, type Device, type Problem, type Release, type Sight } from './device.js';
import type { Lease, Orders } from './lease.js';
import { Sets, type Blocks, type Filled } from './sets.js';

export interface Outcome {
  readonly sight: Sight;
  readonly refusal?: Pick<Refusal, 'reason' | 'detail'> & { readonly serial: number };
  /** Of the release in force, unless its sets are not known. */
  readonly filled?: Filled;
  readonly problems: readonly Problem[];
  readonly hasConfirmed: boolean;
}

const MOST_UNSTARTED = 5;

export class Steward {
  private readonly sets = new Sets();
  private seenLoaded?: string;
  private decoded?: { readonly serial: number; readonly artifact?: Artifact };
  /** The digest of sets that the device turned down, and why. They are tried again only when someone asks. */
  private unfitSets?: readonly [digest: string, why: string];
  private excused?: string;
  private isRetrying = false;
  /** The releases that were sent, and of which the device has shown no sign. */
  private unstarted: string[] = [];

  constructor(private readonly lease: Lease) {}

  retrySets(): void {
    this.isRetrying = true;
  }

  async attend(device: Device, orders: Orders, blocks: Blocks): Promise<Outcome> {
    const first = await device.look();
    if ([first.trial, first.running, first.refused].some((it) => it && this.unstarted.includes(it.id)))
      this.unstarted = [];
    const hasConfirmed = first.trial?.isLoaded === true && first.trial.id === this.seenLoaded;
    if (hasConfirmed) await device.confirm(first.trial);
    const sight = hasConfirmed ? await device.look() : first;
    this.seenLoaded = sight.trial?.isLoaded ? sight.trial.id : undefined;

    const { wanted } = orders;
    const outcome: Outcome = { sight, refusal: refusalOf(sight, orders), problems: [], hasConfirmed };
    if (sight.trial) return outcome;
    if (wanted && wanted.serial !== sight.running?.serial && wanted.serial !== outcome.refusal?.serial) {
      try {
        const artifact = await this.lease.artifact(wanted.sha256);
        device.accept(artifact);
        const filled = await this.sets.fill(device, artifact, sight, blocks);
        return { ...outcome, sight: await this.deliver(device, sight, wanted, artifact, filled) };
      } catch (error) {
        if (!(error instanceof Unfit)) throw error;
        return { ...outcome, refusal: { serial: wanted.serial, reason: 'apply-failed', detail: error.message } };
      }
    }
    return sight.running
      ? { ...outcome, ...(await this.refresh(device, sight, sight.running, orders, blocks)) }
      : outcome;
  }

  /** Brings the running release's sets up to date, under the same timer as new rules. */
  private async refresh(
    device: Device,
    sight: Sight,
    running: Release,
    orders: Orders,
    blocks: Blocks,
  ): Promise<Partial<Outcome>> {
    const stale = (why: string): Partial<Outcome> => ({
      problems: [{ kind: 'sets-not-updated', subject: 'run-time sets', detail: why }],
    });
    const artifact = await this.artifactOf(running, orders);
    if (!artifact) return {};
    const { refused } = sight;
    if (this.isRetrying) [this.isRetrying, this.unfitSets, this.excused] = [false, undefined, refused?.id];
    if (refused?.serial === running.serial && refused.id !== this.excused)
      this.unfitSets = [refused.sets, `their new contents were undone: ${refused.detail}`];
    let filled: Filled | undefined;
    try {
      filled = await this.sets.fill(device, artifact, sight, blocks);
      if (filled.digest === running.sets) return { filled, problems: filled.problems };
      if (filled.digest === this.unfitSets?.[0]) return stale(this.unfitSets[1]);
      return { sight: await this.deliver(device, sight, running, artifact, filled), problems: filled.problems };
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      if (filled) this.unfitSets = [filled.digest, error.message];
      return stale(error.message);
    }
  }

  private async deliver(
    device: Device,
    sight: Sight,
    { serial, revision }: Pick<Release, 'serial' | 'revision'>,
    artifact: Artifact,
    { contents, listed, digest }: Filled,
  ): Promise<Sight> {
    if (this.unstarted.length >= MOST_UNSTARTED) {
      this.unstarted = [];
      throw new Unfit('the host does not start the process that loads the rules');
    }
    const release = { id: newId(), serial, revision, sets: digest };
    const isLoaded = await device.try({ release, artifact, contents, listed });
    this.unstarted.push(release.id);
    if (isLoaded) this.seenLoaded = release.id;
    return { ...sight, trial: { ...release, isLoaded } };
  }

  private async artifactOf({ serial }: Release, { wanted, keptSerial }: Orders): Promise<Artifact | undefined> {
    if (serial === wanted?.serial && serial !== keptSerial) {
      await this.lease.keep(serial, await this.lease.artifact(wanted.sha256));
      this.decoded = undefined;
    }
    if (this.decoded?.serial !== serial) this.decoded = { serial, artifact: await this.lease.keptArtifact(serial) };
    return this.decoded.artifact;
  }
}

/** The last bundle that was turned down, until a later one runs. */
function refusalOf({ running, refused }: Sight, { wanted, status }: Orders): Outcome['refusal'] {
  const floor = running?.serial ?? 0;
  if (wanted && wanted.serial < floor) {
    const detail = `its serial ${wanted.serial} is older than the running ${floor}`;
    return { serial: wanted.serial, reason: 'stale-serial', detail };
  }
  const earlier = status?.refusal && { ...status.refusal, serial: Number(status.refusal.serial) };
  const last = earlier && earlier.serial > (refused?.serial ?? 0) ? earlier : refused;
  return last && last.serial > floor ? last : undefined;
}
