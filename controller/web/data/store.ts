import { useSyncExternalStore } from 'react';

interface Keeping {
  readonly storage: 'localStorage' | 'sessionStorage';
  /** It ends with the version of the value's form. */
  readonly key: string;
}

/** A value outside React that components can follow. One in `localStorage` is shared by all tabs. */
export class Store<Value> {
  private readonly listeners = new Set<() => void>();
  private current: Value;

  constructor(
    private readonly initial: Value,
    private readonly keeping?: Keeping,
  ) {
    this.current = this.read();
    addEventListener('storage', ({ key }) => key === keeping?.key && this.change(this.read()));
  }

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    this.change(value);
    if (!this.keeping) return;
    const { storage, key } = this.keeping;
    const withoutBytes = (_: string, part: unknown): unknown => (part instanceof Uint8Array ? undefined : part);
    try {
      window[storage].setItem(key, JSON.stringify(value, withoutBytes));
    } catch {
      // Storage is full or forbidden. The value lasts as long as the page, and no older one may outlast it.
      this.attempt(() => window[storage].removeItem(key));
    }
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  private change(value: Value): void {
    this.current = value;
    for (const listener of this.listeners) listener();
  }

  private read(): Value {
    const { keeping } = this;
    const kept = keeping && this.attempt(() => JSON.parse(window[keeping.storage].getItem(keeping.key) ?? '') as Value);
    return kept ?? this.initial;
  }

  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch {
      return undefined;
    }
  }
}

export function useStore<Value>(store: Store<Value>): Value {
  return useSyncExternalStore(store.subscribe, () => store.value);
}
