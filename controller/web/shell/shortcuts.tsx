import { Keyboard } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Facts } from '../ui/bits.js';
import { capital } from '../ui/format.js';
import { Dialog } from '../ui/layout.js';
import { goTo } from '../ui/links.js';
import { MENU } from './pages.js';

const KEYS: Record<string, string[]> = {
  ...Object.fromEntries(MENU.map(({ pages: [page], key }) => [capital(page), ['g', key]])),
  Search: ['/'],
  'Move in a table': ['↑', '↓', 'Home', 'End'],
  'Open a row': ['Enter'],
  'Close details': ['Esc'],
  'Leave the editor': ['Esc', 'Tab'],
};

/** Listens for the console's keys, and lists them. */
export function Shortcuts(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  useEffect(() => {
    let last = '';
    const onKey = (event: KeyboardEvent): void => {
      const { key, target, ctrlKey, metaKey, altKey } = event;
      const isTyping = (target as Element).closest('input, select, textarea, dialog, .cm-editor');
      if (isTyping || ctrlKey || metaKey || altKey) return;
      const entry = last === 'g' ? MENU.find((each) => each.key === key) : undefined;
      const search = key === '/' ? document.querySelector<HTMLElement>('main input[type=search]') : null;
      last = key;
      if (entry) goTo(entry.pages[0]);
      if (key === '?') setOpen(true);
      if (entry || search) event.preventDefault();
      search?.focus();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
  const facts = Object.entries(KEYS).map(([name, keys]) => [name, keys.map((key) => <kbd key={key}>{key}</kbd>)]);
  return (
    <>
      <button type="button" className="icon desk" aria-label="Keys" title="Keys (?)" onClick={() => setOpen(true)}>
        <Keyboard />
      </button>
      {isOpen && (
        <Dialog title="Keys" onClose={() => setOpen(false)}>
          <Facts facts={Object.fromEntries(facts) as Record<string, ReactNode>} />
          <a href="/console/licences.txt">Licences of the console’s libraries</a>
        </Dialog>
      )}
    </>
  );
}
