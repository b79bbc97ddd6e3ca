import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Button } from './controls.js';
import { Dialog } from './layout.js';
import { Failure } from './states.js';

interface Props {
  /** On the button, and again on the one that confirms. */
  readonly verb: string;
  readonly question: string;
  readonly className?: string;
  readonly act: () => Promise<unknown>;
  readonly children: ReactNode;
}

/** A button that says what it will do, and asks first. */
export function Confirm({ verb, question, className, act, children }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const { mutate, error, isPending, reset } = useMutation({ mutationFn: act, onSuccess: () => setOpen(false) });
  const close = (): void => {
    reset();
    setOpen(false);
  };
  return (
    <>
      <Button className={className} onClick={() => setOpen(true)}>
        {verb}
      </Button>
      {isOpen && (
        <Dialog title={question} onClose={close}>
          <p>{children}</p>
          <Failure error={error} />
          <div className="actions">
            <Button onClick={close}>Cancel</Button>
            <Button className="danger" busy={isPending} onClick={() => mutate()}>
              {verb}
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
