import type { Release } from '../device.js';
import { errorIn, isRepeatedRoute, markOf, placeOf, shown, UNFINISHED, type Line } from './commands.js';
import type { CiscoSession } from './session.js';
import { UnexpectedQuestion } from './terminal.js';

/** No line is sent so late that the timer might go off before it. */
export const MARGIN_MS = 20_000;
const RENEW_MS = 2000;

interface Terms {
  /** When the timer goes off, at the earliest. */
  readonly until: number;
  /** Throws if the device is no longer this replica's to change. */
  readonly renew: () => Promise<void>;
}

/** Types a release's lines. It stops at the first error, and returns it. */
export async function enter(
  session: CiscoSession,
  lines: readonly Line[],
  release: Release,
  { until, renew }: Terms,
): Promise<string | undefined> {
  const marking = (text: string): Line[] => session.dialect.mark(text).map((line) => ({ number: 0, text: line }));
  let renewedAt = Date.now();
  await session.configure();
  for (const { number, text } of [...marking(UNFINISHED), ...lines, ...marking(markOf(release))]) {
    if (Date.now() - renewedAt > RENEW_MS) {
      await renew();
      renewedAt = Date.now();
    }
    const where = placeOf({ number, text });
    let error = Date.now() > until - MARGIN_MS ? 'the rollback timer is about to go off' : undefined;
    try {
      error ??= errorIn(await session.terminal.send(text));
      if (error && isRepeatedRoute(text, error)) error = undefined;
    } catch (cause) {
      if (cause instanceof UnexpectedQuestion) return `${where}: ${cause.message}`;
      throw cause;
    }
    // A line of a policy's script may leave configuration mode, and the next would then be a command.
    if (!session.terminal.prompt.includes('(')) error ??= 'it left configuration mode';
    if (error === undefined) continue;
    await session.leaveConfiguration();
    return `${where}: ${shown(text) === text ? error : 'the device refused it'}`;
  }
  await session.leaveConfiguration();
  return undefined;
}
