import { useMutation } from '@tanstack/react-query';
import { ArrowRight, Download, FileCode, SlidersHorizontal, Upload } from 'lucide-react';
import { useMemo, useRef, useState, type DragEvent, type ReactNode } from 'react';
import type { PlanView } from '../../api.js';
import { post, save } from '../data/client.js';
import { useRole } from '../data/session.js';
import { useStore } from '../data/store.js';
import { Badge } from '../ui/bits.js';
import { Confirm } from '../ui/confirm.js';
import { Button, Select, type Choice } from '../ui/controls.js';
import { baseName, someOf } from '../ui/format.js';
import { goTo, numberIn, useParams } from '../ui/links.js';
import { Failure, Loaded, Notice } from '../ui/states.js';
import { bodyOf, draft as drafts, MAIN, planned, type Draft } from './draft.js';
import { Editor } from './editor.js';
import { bytesOf, type FileText } from './file-text.js';
import { fileAt, useStoredFile, withUploads } from './files.js';
import { OptionsDialog } from './options-dialog.js';
import { Problems } from './problems.js';
import { remarksOf, useCheck } from './use-check.js';

interface Props {
  readonly draft: Draft;
  readonly main: FileText;
  /** The names of the other files of its base. */
  readonly stored: readonly string[];
}

export function Workbench({ draft, main, stored }: Props): ReactNode {
  const [canEdit, params, isDirty] = [useRole('operator'), useParams(), useStore(drafts) === draft];
  const names = [...new Set([MAIN, ...stored, ...Object.keys(draft.files)])];
  const nameAt = (file: string): string => fileAt(file, draft.path, names.slice(1));
  const [place, setPlace] = useState(() => {
    const line = numberIn(params.line);
    return { name: nameAt(params.file ?? draft.path), jump: line === undefined ? undefined : { line } };
  });
  const name = names.includes(place.name) ? place.name : MAIN;
  const own = name === MAIN ? main : draft.files[name];
  const fetched = useStoredFile(own ? undefined : draft.base, name);
  const file = own ?? fetched.data;

  const check = useCheck(draft, main, canEdit);
  const remarks = useMemo(() => remarksOf(check.view), [check.view]);
  const known = names.join('\n');
  const here = useMemo(
    () => remarks.filter((remark) => fileAt(remark.file, draft.path, known.split('\n').slice(1)) === name),
    [remarks, draft.path, known, name],
  );
  const upload = useMutation({
    mutationFn: (files: File[]) => withUploads(draft, files, [...names.slice(1), ...(check.view?.missing ?? [])]),
    onSuccess: (next) => drafts.set(next),
  });
  const drop = (event: DragEvent): void => {
    if (!canEdit || !event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === 'drop') upload.mutate([...event.dataTransfer.files]);
  };
  const plan = useMutation({
    mutationFn: ({ base = 0, quick, retry }: Draft) =>
      post<PlanView>('/plans', { ...bodyOf(draft, main), base, quick, retry }),
    onSuccess: ({ id }, of) => drafts.value === of && planned.set(id),
  });
  const [isChoosing, setChoosing] = useState(false);
  const title = name || baseName(draft.path);
  const choices = names.map((each): Choice => [each, each || baseName(draft.path)]);
  const scope = [draft.firewalls && someOf(draft.firewalls), draft.label].filter(Boolean).join(', ');

  return (
    <>
      <div className="toolbar">
        {names.length > 1 ? (
          <Select
            label="File"
            value={name}
            choices={choices}
            onChange={(to) => setPlace({ name: to, jump: undefined })}
          />
        ) : (
          <strong className="line">
            <FileCode /> {title}
          </strong>
        )}
        {draft.base && <span className="faint">{`${isDirty ? 'Draft on revision' : 'Revision'} ${draft.base}`}</span>}
        {scope && <Badge tone="warn">Only {scope}</Badge>}
        <div className="actions">
          {isDirty && (
            <Confirm verb="Discard" question="Discard the draft?" act={() => Promise.resolve(drafts.set(null))}>
              Your edits and uploads are lost.
            </Confirm>
          )}
          <Button disabled={!file} onClick={() => save(baseName(title), new Blob([bytesOf(file!).slice()]))}>
            <Download /> Download
          </Button>
          {canEdit && (
            <>
              <UploadButton onFiles={upload.mutate} />
              <Button onClick={() => setChoosing(true)}>
                <SlidersHorizontal /> Options
              </Button>
              <Button
                className="primary"
                busy={plan.isPending}
                disabled={upload.isPending}
                onClick={() => plan.mutate(draft, { onSuccess: ({ id }) => goTo('plan', { id }) })}
              >
                {plan.isPending ? 'Planning…' : 'Make a plan'} <ArrowRight />
              </Button>
            </>
          )}
        </div>
      </div>
      {canEdit && file?.isGuessed && (
        <Notice tone="warn">
          This file is not UTF-8, and is shown as Latin-1. If letters look wrong, convert it before you edit it.
        </Notice>
      )}
      <Failure error={upload.error} />
      <Failure error={plan.variables === draft ? plan.error : null} />
      <div className="workbench" onDragOverCapture={drop} onDropCapture={drop}>
        <Loaded query={{ ...fetched, data: file }}>
          {({ text, crlf }) => (
            <Editor
              key={name}
              label={title}
              text={text}
              readOnly={!canEdit}
              remarks={check.isStale ? undefined : here}
              jump={place.jump}
              onChange={(to) => drafts.set({ ...draft, files: { ...draft.files, [name]: { text: to, crlf } } })}
            />
          )}
        </Loaded>
        {canEdit && (
          <Problems
            check={check}
            remarks={remarks}
            onPick={(it) => setPlace({ name: nameAt(it.file), jump: { line: it.line } })}
          />
        )}
      </div>
      {isChoosing && (
        <OptionsDialog
          draft={draft}
          targets={check.view?.targets ?? []}
          onSave={(next) => drafts.set(next)}
          onClose={() => setChoosing(false)}
        />
      )}
    </>
  );
}

function UploadButton({ onFiles }: { onFiles: (files: File[]) => void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const take = (): void => {
    onFiles([...input.current!.files!]);
    input.current!.value = '';
  };
  return (
    <>
      <Button onClick={() => input.current!.click()}>
        <Upload /> Upload
      </Button>
      <input ref={input} type="file" multiple hidden onChange={take} />
    </>
  );
}
