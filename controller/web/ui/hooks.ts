import { useEffect, useState, useSyncExternalStore } from 'react';

export function useMedia(query: string): boolean {
  return useSyncExternalStore(
    (listener) => {
      const media = matchMedia(query);
      media.addEventListener('change', listener);
      return () => media.removeEventListener('change', listener);
    },
    () => matchMedia(query).matches,
  );
}

/** The same width as in the style sheets. */
export function useIsPhone(): boolean {
  return useMedia('(max-width: 760px)');
}

/** The time, for a component that is drawn again at this interval. */
export function useNow(everyMs: number): number {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return Date.now();
}

/**
 * The key of a form whose fields come from the page's address, and a way to say what the form is about to put there.
 * The form starts anew after a link or the back button, but not after its own submission, which would cost it the focus.
 */
export function useFormKey(shown: string): [key: number, submits: (next: string) => void] {
  const [state, setState] = useState({ shown, key: 0 });
  if (state.shown !== shown) setState({ shown, key: state.key + 1 });
  return [state.key, (next) => setState({ ...state, shown: next })];
}

export function useTitle(title: string): void {
  useEffect(() => void (document.title = `${title} · Glacis`), [title]);
}
