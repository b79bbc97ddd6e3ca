import {
  ArrowRight,
  ArrowRightLeft,
  Ban,
  Check,
  Copy,
  CornerDownRight,
  Minus,
  Sigma,
  Undo2,
  type LucideIcon,
} from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { span, words } from './format.js';
import { useNow } from './hooks.js';

export type Tone = 'good' | 'bad' | 'warn' | 'busy' | 'plain';

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}

/** A state, told by a dot and by words. */
export function Status({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return <span className={`status ${tone}`}>{children}</span>;
}

const ACTIONS: Partial<Record<string, [Tone, LucideIcon, string?]>> = {
  accept: ['good', Check],
  deny: ['bad', Ban],
  reject: ['warn', Undo2],
  accounting: ['busy', Sigma, 'Count'],
  translate: ['busy', ArrowRightLeft],
  branch: ['plain', CornerDownRight],
  goto: ['plain', CornerDownRight, 'Go to'],
  'no-nat': ['plain', Minus, 'No NAT'],
};

export function Action({ action }: { action: string }): ReactNode {
  const [tone, Icon, label = words(action)] = ACTIONS[action] ?? ['plain', Minus];
  return (
    <Badge tone={tone}>
      <Icon />
      {label}
    </Badge>
  );
}

/** Between a source and a destination. */
export function To(): ReactNode {
  return <ArrowRight role="img" aria-hidden={false} aria-label="to" />;
}

export function Time({ at, otherwise = 'never' }: { at: string | null | undefined; otherwise?: string }): ReactNode {
  const now = useNow(10_000);
  if (!at) return <span className="faint">{otherwise}</span>;
  const seconds = (now - Date.parse(at)) / 1000;
  return (
    <time dateTime={at} title={new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'long' })}>
      {Math.abs(seconds) < 15 ? 'just now' : seconds > 0 ? `${span(seconds)} ago` : `in ${span(-seconds)}`}
    </time>
  );
}

export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  const shown = Object.entries(facts).filter(([, value]) => Boolean(value) || value === 0);
  return (
    <dl className="facts">
      {shown.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A line to paste. */
export function Command({ children }: { children: string }): ReactNode {
  const [copied, setCopied] = useState<string>();
  const copy = (): void => void navigator.clipboard.writeText(children).then(() => setCopied(children));
  return (
    <div className="command">
      <code>{children}</code>
      <button type="button" className="icon" onClick={copy} aria-label={copied === children ? 'Copied' : 'Copy'}>
        {copied === children ? <Check /> : <Copy />}
      </button>
    </div>
  );
}

export function Sparkline({ values }: { values: readonly number[] }): ReactNode {
  const top = Math.max(0, ...values) || 1;
  const step = 100 / Math.max(1, values.length - 1);
  const points = values.map((value, index) => `${(index * step).toFixed(1)},${(23 - (21 * value) / top).toFixed(1)}`);
  return (
    <svg className="sparkline" viewBox="0 0 100 24" preserveAspectRatio="none" aria-hidden>
      <polygon points={`0,24 ${points.join(' ')} 100,24`} />
      <polyline points={points.join(' ')} />
    </svg>
  );
}
