import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Diagnostic } from '../../../compiler/diagnostic.js';
import { ApiFailure } from '../data/client.js';
import type { Tone } from './bits.js';
import { baseName, capital, whole } from './format.js';

const ICONS: Record<Tone, LucideIcon> = {
  good: CircleCheck,
  bad: CircleAlert,
  warn: TriangleAlert,
  busy: Info,
  plain: Info,
};
const MAX_DIAGNOSTICS = 20;

export const SEVERITY_TONE = { error: 'bad', warning: 'warn', note: 'plain' } as const;

export function ToneIcon({ tone }: { tone: Tone }): ReactNode {
  const Icon = ICONS[tone];
  return <Icon className={`tone ${tone}`} />;
}

export function Notice(props: { tone: Tone; children: ReactNode; action?: ReactNode; alert?: boolean }): ReactNode {
  return (
    <div className={`notice ${props.tone}`} role={props.alert ? 'alert' : undefined}>
      <ToneIcon tone={props.tone} />
      <div>{props.children}</div>
      {props.action}
    </div>
  );
}

export function Spinner({ children }: { children: ReactNode }): ReactNode {
  return (
    <span className="spinner" role="status">
      <LoaderCircle /> {children}
    </span>
  );
}

/** In place of a page or a list. */
export function Waiting({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="loading">
      <Spinner>{children}</Spinner>
    </div>
  );
}

export function Empty(props: { icon: LucideIcon; title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <span className="empty-icon">
        <props.icon />
      </span>
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

export function Diagnostics({ all }: { all: readonly Diagnostic[] }): ReactNode {
  if (all.length === 0) return null;
  return (
    <ul className="remarks">
      {all.slice(0, MAX_DIAGNOSTICS).map(({ file, line, severity, message }, index) => (
        <li key={index}>
          <ToneIcon tone={SEVERITY_TONE[severity]} />
          <span>
            {message} <code className="faint">{`${baseName(file)}:${line}`}</code>
          </span>
        </li>
      ))}
      {all.length > MAX_DIAGNOSTICS && <li className="faint">and {whole(all.length - MAX_DIAGNOSTICS)} more</li>}
    </ul>
  );
}

export function Failure({ error, retry }: { error: Error | null; retry?: () => unknown }): ReactNode {
  if (!error) return null;
  const again = retry && (
    <button type="button" onClick={() => void retry()}>
      Try again
    </button>
  );
  return (
    <Notice tone="bad" action={again} alert>
      {capital(error.message)}
      {error instanceof ApiFailure && <Diagnostics all={error.diagnostics} />}
    </Notice>
  );
}

interface LoadedProps<T> {
  readonly query: { readonly data?: T; readonly error: Error | null; readonly refetch: () => unknown };
  readonly waiting?: string;
  readonly children: (data: T) => ReactNode;
}

/** What was loaded before stays in view when loading it again fails. */
export function Loaded<T>({ query, waiting = 'Loading…', children }: LoadedProps<T>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Waiting>{waiting}</Waiting>;
  return (
    <div className="padded">
      <Failure error={query.error} retry={query.refetch} />
    </div>
  );
}
