export type ProblemKind =
  | 'state-corrupt'
  | 'state-unwritable'
  | 'enforce-failed'
  | 'foreign-rule-bypassed'
  | 'table-never-loaded'
  | 'table-stale'
  | 'table-bad-lines'
  | 'table-covers-own-address'
  | 'table-covers-management'
  | 'table-lost-management'
  | 'connections-not-dropped'
  | 'dns-failed'
  | 'interfaces-unreadable'
  | 'host-setting-failed'
  | 'script-skipped'
  | 'script-failed';

/** Something that is wrong now. Each part of the agent lists its own, so none outlives its cause. */
export interface Problem {
  readonly kind: ProblemKind;
  readonly subject: string;
  readonly detail: string;
}

export interface Alert extends Problem {
  readonly sinceMs: number;
}

export type Log = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>;

export const SILENT: Log = { info: () => undefined, warn: () => undefined, error: () => undefined };

/** Remembers when each problem began, and logs it as it comes and goes. */
export class Alerts {
  private current = new Map<string, Alert>();

  constructor(private readonly log: Log) {}

  update(problems: readonly Problem[]): Alert[] {
    const next = new Map<string, Alert>();
    for (const problem of problems) {
      const { kind, subject, detail } = problem;
      const key = `${kind} ${subject}`;
      const known = this.current.get(key);
      if (!known) this.log.warn({ kind, subject }, detail);
      next.set(key, { ...problem, sinceMs: known?.sinceMs ?? Date.now() });
    }
    for (const [key, { kind, subject }] of this.current) {
      if (!next.has(key)) this.log.info({ kind, subject }, 'alert cleared');
    }
    this.current = next;
    return [...next.values()];
  }
}
