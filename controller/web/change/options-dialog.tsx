import type { ReactNode } from 'react';
import { Button, Field, Form, type Choice, type Values } from '../ui/controls.js';
import { Dialog } from '../ui/layout.js';
import type { Draft } from './draft.js';

interface Props {
  readonly draft: Draft;
  readonly targets: readonly string[];
  readonly onSave: (draft: Draft) => void;
  readonly onClose: () => void;
}

/** What `glacis push` takes as flags. */
export function OptionsDialog({ draft, targets, onSave, onClose }: Props): ReactNode {
  const names = [...new Set([draft.target ?? '', ...targets])].filter(Boolean);
  const choices: Choice[] = [['', 'Each firewall’s own'], ...names.map((name): Choice => [name, name])];
  const save = ({ target, label, firewalls, quick, retry }: Values): void => {
    const flags = { quick: quick !== undefined, retry: retry !== undefined };
    onSave({ ...draft, ...flags, target, label, firewalls: firewalls?.split(/\s*,\s*/).filter(Boolean) });
    onClose();
  };
  return (
    <Dialog title="Options for the plan" onClose={onClose}>
      <Form onSubmit={save}>
        <Field
          label="Only these firewalls"
          name="firewalls"
          defaultValue={draft.firewalls?.join(', ')}
          placeholder="All"
          hint="Names, with commas between them."
        />
        <Field
          label="Only with this label"
          name="label"
          defaultValue={draft.label}
          placeholder="Any"
          hint="Such as canary, or site=ams."
        />
        <Field label="Target" name="target" defaultValue={draft.target} choices={choices} />
        <label className="check">
          <input type="checkbox" name="quick" defaultChecked={draft.quick} /> Be quick: do not compare the traffic
        </label>
        <label className="check">
          <input type="checkbox" name="retry" defaultChecked={draft.retry} /> Send rules again to agents that refused
          them
        </label>
        <div className="actions">
          <Button type="submit" className="primary">
            Save
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}
