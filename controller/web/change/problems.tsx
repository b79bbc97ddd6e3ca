import type { ReactNode } from 'react';
import { baseName, plural, whole } from '../ui/format.js';
import { Notice, SEVERITY_TONE, Spinner, ToneIcon } from '../ui/states.js';
import type { Check, Remark } from './use-check.js';

const MOST_SHOWN = 200;

interface Props {
  readonly check: Check;
  readonly remarks: readonly Remark[];
  readonly onPick: (remark: Remark) => void;
}

export function Problems({ check: { view, error, isBusy }, remarks, onPick }: Props): ReactNode {
  const counts = (['error', 'warning', 'note'] as const).flatMap((severity) => {
    const { length } = remarks.filter((remark) => remark.severity === severity);
    return length > 0 ? plural(length, severity) : [];
  });
  const { passed = 0, failed = 0 } = view?.tests ?? {};
  const tests = passed + failed > 0 ? [`${whole(passed)} of ${plural(passed + failed, 'test')} pass`] : [];
  const more = Math.max(0, remarks.length - MOST_SHOWN) + (view?.more ?? 0);
  return (
    <section className="problems" aria-label="Problems">
      <div className="section-head">
        {isBusy ? (
          <Spinner>Checking…</Spinner>
        ) : (
          view && (
            <span className="line" role="status">
              <ToneIcon tone={remarks[0] ? SEVERITY_TONE[remarks[0].severity] : 'good'} />
              <strong>{counts.join(', ') || 'No problems'}</strong> <span className="faint">{tests}</span>
            </span>
          )
        )}
      </div>
      {error && (
        <Notice tone="warn">The draft could not be checked: {error.message}. You can still make a plan.</Notice>
      )}
      {view && view.missing.length > 0 && <Notice tone="warn">Upload these too: {view.missing.join(', ')}</Notice>}
      <ul>
        {remarks.slice(0, MOST_SHOWN).map((remark, index) => (
          <li key={index}>
            <button type="button" onClick={() => onPick(remark)}>
              <ToneIcon tone={SEVERITY_TONE[remark.severity]} />
              <span>
                {remark.message}
                <small>{[remark.kind, `${baseName(remark.file)}:${remark.line}`].filter(Boolean).join(' · ')}</small>
              </span>
            </button>
          </li>
        ))}
        {more > 0 && <li className="faint padded">and {whole(more)} more</li>}
      </ul>
    </section>
  );
}
