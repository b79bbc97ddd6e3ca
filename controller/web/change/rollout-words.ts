import type { Access, MemberState, Outcome, RolloutState, RolloutView } from '../../api.js';
import type { Tone } from '../ui/bits.js';
import { whole, words } from '../ui/format.js';

export const ROLLOUT_TONES: Record<RolloutState, Tone> = {
  running: 'busy',
  paused: 'warn',
  'rolling-back': 'warn',
  completed: 'good',
  'rolled-back': 'bad',
  aborted: 'plain',
};

export function countOf(state: MemberState, waves: RolloutView['waves']): number {
  return waves.reduce((sum, wave) => sum + (wave[state] ?? 0), 0);
}

/** A rollout can complete although some firewalls have failed, which must not look like success. */
export function standingOf({ state, waves }: RolloutView): [Tone, string] {
  const failed = state === 'completed' ? countOf('failed', waves) : 0;
  return failed > 0 ? ['warn', `Completed, ${whole(failed)} failed`] : [ROLLOUT_TONES[state], words(state)];
}

/** In the order of a progress bar. */
export const MEMBER_STATES: Record<MemberState, [Tone, string]> = {
  confirmed: ['good', 'Confirmed'],
  kept: ['warn', 'Not rolled back'],
  reverted: ['warn', 'Rolled back'],
  reverting: ['busy', 'Rolling back'],
  failed: ['bad', 'Failed'],
  offline: ['warn', 'Offline'],
  sent: ['busy', 'Sent'],
  'no-agent': ['plain', 'Not enrolled'],
  waiting: ['plain', 'Waiting'],
};

export function sizeOf(...waves: RolloutView['waves']): number {
  return waves.flatMap((wave) => Object.values(wave)).reduce((sum, count) => sum + count, 0);
}

/** What needs a look comes first. */
export const OUTCOMES: Record<Outcome, [Tone, string]> = {
  failed: ['bad', 'Does not compile'],
  changed: ['busy', 'New rules'],
  unchanged: ['plain', 'Unchanged'],
  inactive: ['plain', 'Inactive'],
};

export const ACCESS: Record<Access['verdict'], [Tone, string]> = {
  proved: ['good', 'Still reaches the controller'],
  conditional: ['warn', 'May lose the controller'],
  unknown: ['plain', 'Its way to the controller is not known'],
  'locked-out': ['bad', 'Would lose the controller'],
};
