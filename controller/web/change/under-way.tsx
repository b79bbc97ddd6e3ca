import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useRollouts } from '../data/queries.js';
import { whole } from '../ui/format.js';
import { linkTo } from '../ui/links.js';
import { Notice } from '../ui/states.js';
import { countOf, ROLLOUT_TONES, sizeOf } from './rollout-words.js';

const RECENT_MS = 3600_000;

/** Unfinished rollouts, and the newest one if it has just been taken back. */
export function UnderWay(): ReactNode {
  const shown = useRollouts().data?.filter(
    ({ state, finishedAt }, index) =>
      finishedAt === null ||
      (index === 0 && state === 'rolled-back' && Date.now() - Date.parse(finishedAt) < RECENT_MS),
  );
  return shown?.slice(0, 3).map(({ id, author, state, reason, wave, waves, finishedAt }) => {
    const confirmed = countOf('confirmed', waves);
    const progress = `wave ${wave} of ${waves.length}, ${whole(confirmed)} of ${whole(sizeOf(...waves))} confirmed`;
    return (
      <Notice
        key={id}
        tone={finishedAt ? 'warn' : ROLLOUT_TONES[state]}
        action={<Link href={linkTo('rollout', { id })}>{finishedAt ? 'See why' : 'Watch it'}</Link>}
      >
        <strong>{`Rollout ${id} by ${author} ${finishedAt ? 'was' : 'is'} ${state.replace('-', ' ')}`}</strong>:{' '}
        {state === 'running' ? progress : reason}
      </Notice>
    );
  });
}
