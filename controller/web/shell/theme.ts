import { Store } from '../data/store.js';

export const THEMES = ['system', 'light', 'dark'] as const;
export const theme = new Store<(typeof THEMES)[number]>('system', { storage: 'localStorage', key: 'glacis.theme.1' });

/** Every colour is a `light-dark()` pair, so the colour scheme is all that there is to set. */
export function applyTheme(): void {
  const apply = (): void => {
    document.documentElement.style.colorScheme = theme.value === 'system' ? 'light dark' : theme.value;
  };
  theme.subscribe(apply);
  apply();
}
