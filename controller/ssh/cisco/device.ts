/**
 * A Cisco device takes its lines one by one, and each is in force at once. It has no files, so which release it runs is
 * a remark in its configuration, and what is being done to it is in a journal in the controller's database.
 */
import { isIP } from 'node:net';
import type { Artifact, ControllerPath } from '../../../proto/messages.js';
import { Unfit, type Delivery, type Device, type Listed, type Release, type Sight } from '../device.js';
import type { Host } from '../hosts.js';
import type { Lease } from '../lease.js';
import type { Connection } from '../transport/connection.js';
import { clientIn, defeatsTimer, linesOf, markedIn, placeOf, SHOW_MARK, type Line } from './commands.js';
import { enter, MARGIN_MS } from './enter.js';
import { keepingServerSettings } from './server-settings.js';
import { CiscoSession, type Timer } from './session.js';

const LEAST_MINUTES = 2;
const MOST_MINUTES = 120;
const LEAST_MS_A_LINE = 100;

interface Journal {
  readonly release: Release;
  readonly before?: Release;
  readonly timer: Timer;
  readonly replica: string;
  /** When the timer goes off, at the earliest. */
  readonly until: number;
  /** `sending` lasts from before the timer is started until the outcome is known. */
  readonly phase: 'sending' | 'loaded' | 'undoing' | 'over';
  /** A line may have been sent. */
  readonly hasBegun?: true;
  readonly failure?: string;
}

export class CiscoDevice implements Device {
  private session!: CiscoSession;
  private running?: Release;

  constructor(
    private readonly connection: Connection,
    private readonly host: Host,
    private readonly lease: Lease,
  ) {}

  async probe(): Promise<void> {
    this.session ??= await CiscoSession.open(this.connection, this.host.becomePassword);
    // Very old releases cannot do this, and so have no timer.
    await this.session.run('show reload');
  }

  async look(): Promise<Sight> {
    this.session ??= await CiscoSession.open(this.connection, this.host.becomePassword);
    const found = await this.lease.journal<Journal>();
    const journal = found && found.phase !== 'over' ? await this.follow(found) : found;
    const isOver = !journal || journal.phase === 'over';
    this.running = isOver ? await this.mark() : journal.before;
    const refused = journal?.failure ?? 'the device went back, since the controller could not log in anew in time';
    const waits = `${journal?.failure ?? 'the session was cut off'}; the device restarts to undo what it took`;
    return {
      hostname: this.session.terminal.prompt.replace(/[#>]$/, ''),
      path: await this.path(),
      running: this.running,
      trial: isOver ? undefined : { ...journal.release, isLoaded: journal.phase === 'loaded' },
      refused:
        journal?.phase === 'over' || journal?.phase === 'undoing'
          ? { ...journal.release, reason: journal.failure ? 'apply-failed' : 'rolled-back', detail: refused }
          : undefined,
      wasRepaired: false,
      problems: journal?.phase === 'undoing' ? [{ kind: 'restart-pending', subject: 'rules', detail: waits }] : [],
    };
  }

  accept(artifact: Artifact): void {
    const [{ target, slots }, { dialect }] = [artifact, this.session];
    if (target !== dialect.target)
      throw new Unfit(`these rules are for ${target}, and the device runs ${dialect.name}`);
    if (slots[0]) throw new Unfit(`the run-time set "${slots[0].label}" cannot be filled on a Cisco device`);
    if (artifact.host?.scripts.length && !this.host.allowScripts)
      throw new Unfit(
        "the policy's scripts could configure anything on it: take them out, or add the device with --allow-scripts",
      );
    const line = linesOf(artifact).find(({ text }) => defeatsTimer(text));
    if (line)
      throw new Unfit(`${placeOf(line)} could defeat the rollback timer: take it out, since a push saves by itself`);
  }

  read(): Promise<Listed> {
    return Promise.reject(new Unfit('a Cisco device has no run-time sets'));
  }

  recall(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  async try({ release, artifact }: Delivery): Promise<boolean> {
    const { session, lease } = this;
    const lines = await keepingServerSettings(session, linesOf(artifact));
    const timer = await session.chooseTimer();
    if ((await session.isTicking('reload')) || (await session.isTicking('revert')))
      throw new Error('someone has scheduled a reload or a rollback on it, so nothing is sent until that is over');
    // There must be time to send the lines, and after an error to send the earlier ones.
    const sendingMs = 2 * lines.length * Math.max(LEAST_MS_A_LINE, 2 * session.roundTripMs);
    const needed = Math.ceil((sendingMs + MARGIN_MS + this.host.confirmWithinSeconds * 1000) / 60_000);
    const minutes = Math.min(MOST_MINUTES, Math.max(LEAST_MINUTES, needed));
    const terms = { release, before: this.running, timer, replica: lease.replica };
    const journal: Journal = { ...terms, until: Date.now() + minutes * 60_000, phase: 'sending' };
    await lease.writeJournal(journal);
    try {
      await session.arm(timer, minutes);
    } catch (error) {
      // No line has been sent, so this says nothing against the rules. A timer that may be running stays on record.
      if (!(await session.isTicking(timer))) await lease.writeJournal(undefined);
      throw error;
    }
    const begun: Journal = { ...journal, hasBegun: true };
    await lease.writeJournal(begun);
    const failure = await this.enter(lines, release, begun);
    await lease.writeJournal({ ...begun, failure, phase: failure ? 'sending' : 'loaded' });
    // The next visit undoes a failure, in a session that is in no doubt about its mode.
    return !failure;
  }

  async confirm(release: Release): Promise<void> {
    const journal = (await this.lease.journal<Journal>())!;
    await this.session.disarm(journal.timer);
    // The timer may have come first.
    if ((await this.mark())?.id !== release.id) return;
    await this.session.save();
    await this.lease.writeJournal(undefined);
  }

  /** Takes an attempt as far as it can go without a confirmation. */
  private async follow(journal: Journal): Promise<Journal | undefined> {
    const { session, lease } = this;
    const settle = async (next: Journal | undefined): Promise<Journal | undefined> => {
      if (next?.phase !== journal.phase) await lease.writeJournal(next);
      return next;
    };
    const mark = await this.mark();
    if (mark?.id === journal.release.id) return settle({ ...journal, phase: 'loaded' });
    // That a controller stopped half way says nothing against the rules, so they are sent again.
    const isBlameless = journal.phase === 'sending' && !journal.failure && journal.replica !== lease.replica;
    const over = isBlameless ? undefined : ({ ...journal, phase: 'over' } as const);
    if (!(await session.isTicking(journal.timer))) return settle(over);
    if (journal.phase === 'undoing') return journal;

    const { before } = journal;
    const isUntouched = !journal.hasBegun || (mark !== undefined && mark.id === before?.id);
    if (!isUntouched && journal.timer === 'revert') {
      await session.run('configure revert now');
      return (await session.isTicking('revert')) ? journal : settle(over);
    }
    // A restart would stop all traffic, so the earlier lines are sent again if they are known.
    const earlier = isUntouched || !before ? undefined : await lease.keptArtifact(before.serial);
    const lines = earlier && (await keepingServerSettings(session, linesOf(earlier)));
    if (!isUntouched && (!lines || (await this.enter(lines, before!, journal)) !== undefined))
      return settle({ ...journal, phase: 'undoing' });
    // Those lines too must let a new connection in, which the next visit is.
    if (!isUntouched) return journal;
    await session.disarm(journal.timer);
    return settle(over);
  }

  private enter(lines: readonly Line[], release: Release, journal: Journal): Promise<string | undefined> {
    return enter(this.session, lines, release, { until: journal.until, renew: () => this.lease.writeJournal(journal) });
  }

  private async mark(): Promise<Release | undefined> {
    return markedIn(await this.session.run(SHOW_MARK));
  }

  private async path(): Promise<ControllerPath | undefined> {
    const { socket } = this.connection;
    const source = clientIn(await this.session.terminal.send(this.session.dialect.users)) ?? socket?.localAddress;
    const destination = socket?.remoteAddress ?? this.host.host;
    if (!source || !isIP(destination)) return undefined;
    return { source, destination, port: this.host.port, host: '', inUse: true, inbound: true, device: '' };
  }
}
