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

/** A field of /proc/PID/status, in MB, added up over a process and all its descendants. */
export function memoryOf(pid, field: 'VmRSS' | 'VmHWM'): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    const own = (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1] ?? 0) * 1024) / 1e6;
    const name = readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    // Between fork and exec a child only shares its parent's pages.
    const started = children.filter((child) => readFileSync(`/proc/${child}/cmdline`, 'utf8') !== name);
    return started.reduce((sum, child) => sum + memoryOf(child, field), own);
  } catch {
    return 0;
  }
}

/** Runs a program. The peak is that of the sum of its processes' own peaks, so it errs high. */
export async function measured([program, ...args]: string[]): Promise<{ ms: number; peakMb: number }> {
  const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
  let peakMb = 0;
  const sampler = setInterval(() => (peakMb = Math.max(peakMb, memoryOf(child.pid, 'VmHWM'))), SAMPLE_MS);
  const ms = await timed(() => once(child, 'exit'));
  clearInterval(sampler);
  if (child.exitCode !== 0) throw new Error(`${program} ${args.join(' ')} failed`);
  return { ms, peakMb };
}
