import { X } from 'lucide-react';
import { useEffect, useId, useRef, type ReactNode } from 'react';
import { useIsPhone, useTitle } from './hooks.js';

interface PageProps {
  readonly title: string;
  readonly beside?: ReactNode;
  readonly actions?: ReactNode;
  readonly panel?: ReactNode;
  readonly children: ReactNode;
}

export function Page({ title, beside, actions, panel, children }: PageProps): ReactNode {
  useTitle(title);
  const isCovered = useIsPhone() && Boolean(panel);
  return (
    <>
      <div className="page" inert={isCovered}>
        <header className="page-head">
          <h1>{title}</h1>
          {beside}
          <div className="actions">{actions}</div>
        </header>
        {children}
      </div>
      {panel}
    </>
  );
}

interface Closable {
  readonly title: string;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

function Head({ id, title, onClose }: Omit<Closable, 'children'> & { id: string }): ReactNode {
  return (
    <header>
      <h2 id={id}>{title}</h2>
      <button type="button" className="icon" aria-label="Close" onClick={onClose}>
        <X />
      </button>
    </header>
  );
}

/** Details beside a list. It takes the focus, and Escape gives that back. */
export function Panel({ title, onClose, children }: Closable): ReactNode {
  const [id, self, opener] = [useId(), useRef<HTMLElement>(null), useRef<Element>(null)];
  useEffect(() => {
    if (!self.current?.contains(document.activeElement)) opener.current = document.activeElement;
    self.current?.focus();
    self.current?.scrollTo(0, 0);
  }, [title, self, opener]);
  const close = (): void => {
    onClose();
    // On a phone the list is inert until the panel has gone. By then the person may have put the focus elsewhere.
    requestAnimationFrame(() => {
      if (document.activeElement === document.body && opener.current instanceof HTMLElement) opener.current.focus();
    });
  };
  useEffect(() => {
    const onKey = ({ key }: KeyboardEvent): unknown => key === 'Escape' && !document.querySelector('dialog') && close();
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });
  return (
    <aside className="panel" aria-labelledby={id} ref={self} tabIndex={0}>
      <Head id={id} title={title} onClose={close} />
      {children}
    </aside>
  );
}

export function Section({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="section">
      <div className="section-head">
        <h3>{title}</h3>
        {aside}
      </div>
      {children}
    </section>
  );
}

export function Dialog({ title, onClose, children }: Closable): ReactNode {
  const [id, self] = [useId(), useRef<HTMLDialogElement>(null)];
  useEffect(() => {
    const [dialog, opener] = [self.current!, document.activeElement];
    dialog.showModal();
    dialog.querySelector('input')?.focus();
    return () => void (opener instanceof HTMLElement && opener.focus());
  }, [self]);
  return (
    <dialog ref={self} aria-labelledby={id} onClose={onClose}>
      <Head id={id} title={title} onClose={onClose} />
      <div className="stack">{children}</div>
    </dialog>
  );
}
