import type { ReactNode } from 'react';

export function Steps({ at }: { at: 0 | 1 | 2 }): ReactNode {
  return (
    <ol className="steps" aria-label="Steps of a change">
      {['Edit', 'Review the plan', 'Roll out'].map((step, index) => (
        <li key={step} aria-current={index === at && 'step'}>
          {step}
        </li>
      ))}
    </ol>
  );
}
