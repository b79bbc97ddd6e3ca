import { hasLabels, type Labels } from '../labels.js';

export interface Candidate {
  readonly name: string;
  readonly labels: Labels;
  readonly connected: boolean;
}

/** A number, or a percentage of `total`, which may come to a fraction. */
export function amountOf(text: string, total: number): number {
  return text.endsWith('%') ? (parseInt(text) * total) / 100 : parseInt(text);
}

/**
 * Each wave takes its firewalls from those that are left, and the rest come last. A number takes connected ones
 * first, since only they can prove anything. If the first wave would be empty, one firewall stands in as the canary.
 */
export function planWaves(candidates: readonly Candidate[], asked: readonly string[]): string[][] {
  const waves: string[][] = [];
  let left = [...candidates].sort((a, b) => Number(b.connected) - Number(a.connected) || (a.name < b.name ? -1 : 1));
  for (const [index, wave] of asked.entries()) {
    const chosen = /^\d+%?$/.test(wave)
      ? left.slice(0, Math.ceil(amountOf(wave, candidates.length)))
      : left.filter(({ labels }) => hasLabels(labels, wave));
    const taken = new Set(chosen.length === 0 && index === 0 ? left.slice(0, 1) : chosen);
    waves.push([...taken].map(({ name }) => name));
    left = left.filter((candidate) => !taken.has(candidate));
  }
  return [...waves, left.map(({ name }) => name)].filter((wave) => wave.length > 0);
}
