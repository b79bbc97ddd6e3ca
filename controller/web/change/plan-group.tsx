import type { ReactNode } from 'react';
import type { PlanGroup } from '../../api.js';
import { FindingItem } from '../policy/finding.js';
import { Badge, Status } from '../ui/bits.js';
import { capital, plural, someOf } from '../ui/format.js';
import { Diagnostics, Notice } from '../ui/states.js';
import { ACCESS, OUTCOMES } from './rollout-words.js';
import { TrafficDiff } from './traffic-diff.js';

export function Group({ group }: { group: PlanGroup }): ReactNode {
  const { firewalls, outcome, target, notes, diagnostics, access, diff, findings } = group;
  const [tone, verdict] = ACCESS[access?.verdict ?? 'unknown'];
  return (
    <section className="card stack">
      <header className="card-head">
        <h2>{someOf(firewalls)}</h2>
        <Badge tone={OUTCOMES[outcome][0]}>{OUTCOMES[outcome][1]}</Badge>
        <span className="faint">{target}</span>
        {access && <Status tone={tone}>{verdict}</Status>}
      </header>
      {firewalls.length > 3 && (
        <details>
          <summary>The same holds for all {plural(firewalls.length, 'firewall')}</summary>
          {firewalls.join(', ')}
        </details>
      )}
      {access?.notes.map((note, index) => (
        <Notice key={index} tone={tone}>
          {capital(note)}
        </Notice>
      ))}
      {notes.map((note, index) => (
        <p key={index}>{capital(note)}.</p>
      ))}
      <Diagnostics all={diagnostics} />
      {diff && <TrafficDiff diff={diff} firewall={firewalls[0]!} />}
      {findings.length > 0 && (
        <details open={findings.length < 6}>
          <summary>{plural(findings.length, 'new finding')}</summary>
          <ul className="items">
            {findings.map((finding, index) => (
              <FindingItem key={index} finding={finding} />
            ))}
          </ul>
        </details>
      )}
    </section>
  );
}
