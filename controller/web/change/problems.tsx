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

/** Notes are often meant, so they stay folded. */
export function Problems({ check: { view, error, isBusy }, remarks, onPick }: Props): ReactNode {
  const of = (severity: Remark['severity']): Remark[] => remarks.filter((remark) => remark.severity === severity);
  const [errors, warnings, notes] = [of('error'), of('warning'), of('note')];
  const counts = Object.entries({ error: errors, warning: warnings }).flatMap(([noun, { length }]) =>
    length > 0 ? plural(length, noun) : [],
  );
  const { passed = 0, failed = 0 } = view?.tests ?? {};
  return (
    <section className="problems" aria-label="Problems">
      <div className="section-head">
        {isBusy ? (
          <Spinner>Checking…</Spinner>
        ) : (
          view && (
            <span className="line" role="status">
              <ToneIcon tone={errors.length > 0 ? 'bad' : warnings.length > 0 ? 'warn' : 'good'} />
              <strong>{counts.join(', ') || 'No problems'}</strong>
              {passed + failed > 0 && (
                <span className="faint">{`${whole(passed)} of ${plural(passed + failed, 'test')} passed`}</span>
              )}
            </span>
          )
        )}
      </div>
      {error && (
        <Notice tone="warn">The draft could not be checked: {error.message}. You can still make a plan.</Notice>
      )}
      {view && view.missing.length > 0 && <Notice tone="warn">Upload these too: {view.missing.join(', ')}</Notice>}
      <Remarks remarks={[...errors, ...warnings]} onPick={onPick} />
      {notes.length > 0 && (
        <details>
          <summary>{`${view?.more ? 'Over ' : ''}${plural(notes.length, 'note')}`}</summary>
          <Remarks remarks={notes} onPick={onPick} />
        </details>
      )}
    </section>
  );
}

function Remarks({ remarks, onPick }: Omit<Props, 'check'>): ReactNode {
  return (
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
      {remarks.length > MOST_SHOWN && <li className="faint padded">and {whole(remarks.length - MOST_SHOWN)} more</li>}
    </ul>
  );
}
