import { groupedBy } from '../../../compiler/collections.js';
import { someOf } from '../../../compiler/wording.js';
import type { MemberState, MemberView, RolloutView } from '../../../controller/api.js';
import { heading, right, styled, table, utc, type Style } from './output.js';

/** A larger rollout is told in groups. */
const ROWS_OF_THEIR_OWN = 30;

const RESULTS: Record<MemberState, [string, Style?]> = {
  waiting: ['not sent', 'dim'],
  sent: ['on its way', 'cyan'],
  confirmed: ['applied and confirmed', 'green'],
  failed: ['failed', 'red'],
  offline: ['offline; catches up when it connects', 'yellow'],
  'no-agent': ['no agent yet: see `glacis enrol-token`', 'yellow'],
  reverting: ['going back to its earlier rules', 'cyan'],
  reverted: ['back on its earlier rules', 'yellow'],
  kept: ['not rolled back', 'red'],
};

export function progressText({ state, wave, waves, soakUntil, finishedAt }: RolloutView): string {
  if (waves.length === 0) return 'no firewall changes';
  const isForward = state !== 'rolling-back' && finishedAt === null;
  const counts = new Map<string, number>();
  for (const [name, count] of (isForward ? waves.slice(wave - 1, wave) : waves).flatMap((each) => Object.entries(each)))
    counts.set(name, (counts.get(name) ?? 0) + count);
  const tally = Object.keys(RESULTS)
    .flatMap((name) => (counts.has(name) ? `${counts.get(name)} ${name}` : []))
    .join(', ');
  if (!isForward) return `${finishedAt ? '' : 'rolling back: '}${tally}`;
  return `wave ${wave} of ${waves.length}: ${tally}${soakUntil ? `; soaking until ${utc(soakUntil).slice(11)}` : ''}`;
}

export function memberLines(members: readonly MemberView[]): string[] {
  const groups = groupedBy(
    members.toSorted((a, b) => a.wave - b.wave),
    ({ firewall, wave, state, detail }) => [
      members.length > ROWS_OF_THEIR_OWN ? [wave, state, detail].join() : firewall,
    ],
  );
  const rows = [...groups.values()].map((alike) => {
    const [{ wave, state, detail }, names] = [alike[0]!, alike.map(({ firewall }) => firewall)];
    const [text, style] = RESULTS[state];
    return [someOf(names, 3), right(String(wave)), { text: detail ? `${text} (${detail})` : text, style }];
  });
  return rows.length > 0 ? table([heading('FIREWALL', right('WAVE'), 'RESULT'), ...rows]) : [];
}

export function outcomeLine(rollout: RolloutView): string {
  const { id, state, reason, waves } = rollout;
  const words = {
    running: `is running (${progressText(rollout)}). \`glacis rollout watch ${id}\` follows it.`,
    paused: `is paused: ${reason}. Go on with \`glacis rollout resume ${id}\`, or \`glacis rollout abort ${id}\`.`,
    'rolling-back': `is rolling back: ${reason}.`,
    completed: waves.length > 0 ? 'is complete.' : 'had nothing to change.',
    'rolled-back': `was rolled back: ${reason}.`,
    aborted: `was stopped: ${reason}.`,
  };
  return styled('bold', `Rollout ${id} ${words[state]}`);
}
