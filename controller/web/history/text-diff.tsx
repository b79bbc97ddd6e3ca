import { unifiedMergeView } from '@codemirror/merge';
import { EditorView } from '@codemirror/view';
import { Equal } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { SourceView } from '../../api.js';
import { MAIN } from '../change/draft.js';
import { useStoredFile } from '../change/files.js';
import { useGet } from '../data/queries.js';
import { codeView } from '../ui/code.js';
import { Select, type Choice } from '../ui/controls.js';
import { baseName } from '../ui/format.js';
import { setParams, useParams } from '../ui/links.js';
import { Empty, Loaded } from '../ui/states.js';

const DIFF_TIMEOUT_MS = 1500;

function hashesOf(source?: SourceView): Map<string, string> {
  return new Map(source && [[MAIN, source.sha256], ...source.files.map(({ name, sha256 }) => [name, sha256] as const)]);
}

/** With no base, all of it is new. */
export function TextDiff({ revision, base }: { revision: number; base?: number }): ReactNode {
  const after = useGet<SourceView>('fixed', `/revisions/${revision}/source`);
  const before = useGet<SourceView>('fixed', base ? `/revisions/${base}/source` : undefined);
  const [now, was] = [hashesOf(after.data), hashesOf(before.data)];
  const changed = [...new Set([...now.keys(), ...was.keys()])].filter((name) => now.get(name) !== was.get(name));
  const asked = useParams().file ?? MAIN;
  const name = changed.includes(asked) ? asked : (changed[0] ?? MAIN);
  const newer = useStoredFile(now.has(name) ? revision : undefined, name);
  const older = useStoredFile(was.has(name) ? base : undefined, name);
  const title = (file: string): string => file || baseName(after.data?.path ?? '');

  const needed = [after, base && before, now.has(name) && newer, was.has(name) && older].flatMap((it) => it || []);
  const waiting = needed.find(({ data }) => !data);
  if (waiting) return <Loaded<unknown> query={waiting}>{() => null}</Loaded>;
  if (changed.length === 0) return <Empty icon={Equal} title={`The files are the same as in revision ${base}`} />;
  return (
    <>
      {(changed.length > 1 || name !== MAIN) && (
        <div className="toolbar">
          <Select
            label="Changed file"
            value={name}
            choices={changed.map((it): Choice => [it, title(it)])}
            onChange={(file) => setParams({ file })}
          />
        </div>
      )}
      <Comparison
        label={title(name)}
        before={base ? (older.data?.text ?? '') : undefined}
        after={newer.data?.text ?? ''}
      />
    </>
  );
}

function Comparison({ label, before, after }: { label: string; before?: string; after: string }): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const options = {
      mergeControls: false,
      collapseUnchanged: { margin: 4 },
      diffConfig: { timeout: DIFF_TIMEOUT_MS },
    };
    const view = new EditorView({
      parent: parent.current!,
      doc: after,
      extensions: [
        codeView(label, after, true),
        before === undefined ? [] : unifiedMergeView({ original: before, ...options }),
      ],
    });
    return () => view.destroy();
  }, [label, before, after]);
  return <div className="editor" ref={parent} />;
}
