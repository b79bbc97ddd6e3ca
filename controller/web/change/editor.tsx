import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching, foldGutter } from '@codemirror/language';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import type { Line } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightActiveLineGutter, keymap } from '@codemirror/view';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { codeView } from '../ui/code.js';
import type { Remark } from './use-check.js';

interface Props {
  readonly label: string;
  readonly text: string;
  readonly readOnly: boolean;
  /** Absent while they are out of date. The last ones then move with their lines. */
  readonly remarks?: readonly Remark[];
  /** Each new object moves the cursor to its line. */
  readonly jump?: { readonly line: number };
  readonly onChange: (text: string) => void;
}

function lineOf({ state: { doc } }: EditorView, number: number): Line {
  return doc.line(Math.max(1, Math.min(number, doc.lines)));
}

function startOf({ from, text }: Line): number {
  return from + text.length - text.trimStart().length;
}

export function Editor({ label, text, readOnly, remarks, jump, onChange }: Props): ReactNode {
  const [parent, view, shown] = [useRef<HTMLDivElement>(null), useRef<EditorView>(null), useRef(text)];
  const changed = useEffectEvent(onChange);

  useEffect(() => {
    const listener = EditorView.updateListener.of(({ docChanged, state }) => {
      const now = docChanged ? state.doc.toString() : shown.current;
      if (now !== shown.current) changed((shown.current = now));
    });
    const editor = new EditorView({
      parent: parent.current!,
      doc: shown.current,
      extensions: [
        lintGutter(),
        codeView(label, shown.current, readOnly),
        [history(), foldGutter(), bracketMatching(), highlightActiveLine(), highlightActiveLineGutter(), listener],
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap, ...(readOnly ? [] : [indentWithTab])]),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [label, readOnly, parent, view, shown]);

  // An upload or a discard. It can be undone like any other edit.
  useEffect(() => {
    if (text === shown.current) return;
    shown.current = text;
    view.current!.dispatch({ changes: { from: 0, to: view.current!.state.doc.length, insert: text } });
  }, [text, view, shown]);

  useEffect(() => {
    const editor = view.current!;
    const marks = remarks?.map(({ line: number, severity, message }) => {
      const line = lineOf(editor, number);
      return {
        from: startOf(line),
        to: line.to,
        message,
        severity: severity === 'note' ? ('info' as const) : severity,
      };
    });
    if (marks) editor.dispatch(setDiagnostics(editor.state, marks));
  }, [remarks, view]);

  useEffect(() => {
    if (!jump) return;
    const anchor = startOf(lineOf(view.current!, jump.line));
    view.current!.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    view.current!.focus();
  }, [jump, view]);

  return <div className="editor" ref={parent} />;
}
