import { useEffect, useState } from 'react';
import type { Diagnostic } from '../../../compiler/diagnostic.js';
import type { CheckView } from '../../api.js';
import { post } from '../data/client.js';
import { capital, words } from '../ui/format.js';
import { bodyOf, type Draft } from './draft.js';
import type { FileText } from './file-text.js';

const PAUSE_MS = 350;

export interface Check {
  readonly view?: CheckView;
  readonly error?: Error;
  readonly isBusy: boolean;
  /** The text has changed since, so its lines may have moved. */
  readonly isStale: boolean;
}

export interface Remark extends Diagnostic {
  readonly kind?: string;
}

export function remarksOf(view: CheckView | undefined): Remark[] {
  const findings = (view?.findings ?? []).map(({ kind, file, line, severity, message, firewall }): Remark => {
    const text = firewall ? `${firewall}: ${message}` : capital(message);
    return { file, line, message: text, kind: words(kind), severity: kind === 'test' ? 'error' : severity };
  });
  const rank = ({ severity }: Remark): number => ['error', 'warning', 'note'].indexOf(severity);
  return [...(view?.diagnostics ?? []), ...findings].sort((a, b) => rank(a) - rank(b));
}

/** Checks a draft whenever typing pauses: first only its form, which is quick, and then all of it. */
export function useCheck(draft: Draft, main: FileText, isAllowed: boolean): Check {
  const [state, setState] = useState<Omit<Check, 'isStale'> & { of?: Draft }>({ isBusy: isAllowed });
  useEffect(() => {
    if (!isAllowed) return undefined;
    const stop = new AbortController();
    const check = async (): Promise<void> => {
      const body = bodyOf(draft, main);
      const read = await post<CheckView>('/checks', { ...body, quick: true }, stop.signal);
      const isFaulty = read.diagnostics.some(({ severity }) => severity === 'error');
      // Findings stay in view until their successors come, so that the list does not blink.
      setState(({ view, of }) => {
        const isSound = !view?.diagnostics.some(({ severity }) => severity === 'error');
        return view && isSound && !isFaulty ? { view, of, isBusy: true } : { view: read, of: draft, isBusy: !isFaulty };
      });
      if (!isFaulty) setState({ view: await post<CheckView>('/checks', body, stop.signal), of: draft, isBusy: false });
    };
    const fail = (error: Error): unknown => stop.signal.aborted || setState({ error, of: draft, isBusy: false });
    const timer = setTimeout(() => void check().catch(fail), PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [draft, main, isAllowed]);
  const isStale = isAllowed && state.of !== draft;
  return { ...state, isStale, isBusy: state.isBusy || isStale };
}
