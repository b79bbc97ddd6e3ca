import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

const SAMPLE_MS = 20;

export async function timed(work): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const childrenOf = (pid) => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];

/** The processor time of a process and all its descendants, running or ended. */
export function cpuSecondsOf(pid): number {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    const own = fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / 100;
    return childrenOf(pid).reduce((sum, child) => sum + cpuSecondsOf(child), own);
  } catch {
    return 0;
  }
}

/** A field of /proc/PID/status, in MB, added up over a process and all its descendants. */
export function memoryOf(pid, field: 'VmRSS' | 'VmHWM'): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    const own = (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1] ?? 0) * 1024) / 1e6;
    const name = readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    // Between fork and exec a child only shares its parent's pages.
    const started = childrenOf(pid).filter((child) => readFileSync(`/proc/${child}/cmdline`, 'utf8') !== name);
    return started.reduce((sum, child) => sum + memoryOf(child, field), own);
  } catch {
    return 0;
  }
}

/** The peak is that of the sum of the processes' own peaks, so it errs high. */
export async function withPeak<T>(pid, work: () => Promise<T>): Promise<[result: T, peakMb: number]> {
  let peakMb = 0;
  const sample = () => (peakMb = Math.max(peakMb, memoryOf(pid, 'VmHWM')));
  const sampler = setInterval(sample, SAMPLE_MS);
  return [await work().finally(() => clearInterval(sampler)), sample()];
}

export async function measured([program, ...args]: string[]): Promise<{ ms: number; peakMb: number }> {
  const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
  const [ms, peakMb] = await withPeak(child.pid, () => timed(() => once(child, 'exit')));
  if (child.exitCode !== 0) throw new Error(`${program} ${args.join(' ')} failed`);
  return { ms, peakMb };
}
