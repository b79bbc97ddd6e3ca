import type { ActivityView } from '../../api.js';

/** A step that has only just begun holds too little to give a rate. */
const SHORTEST_SECONDS = 15;

/** When each step begins, in seconds since 1970. */
export function timesOf({ from, to, stepSeconds, rest }: ActivityView): number[] {
  const [start, end] = [Date.parse(from) / 1000, Date.parse(to) / 1000];
  return rest.map((_, at) => start + at * stepSeconds).filter((time, at) => at === 0 || end - time >= SHORTEST_SECONDS);
}

/** Turns amounts into rates. The last step is shorter than the others, and would otherwise look like a fall. */
export function ratesIn(view: ActivityView): (values: readonly number[]) => number[] {
  const end = Date.parse(view.to) / 1000;
  const lengths = timesOf(view).map((time) => Math.max(1, Math.min(view.stepSeconds, end - time)));
  return (values) => lengths.map((seconds, at) => values[at]! / seconds);
}
