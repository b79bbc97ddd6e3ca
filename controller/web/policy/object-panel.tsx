import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { GridObject, Use, UsesView } from '../../api.js';
import { useGet } from '../data/queries.js';
import { Action, Badge, Facts } from '../ui/bits.js';
import { plural, ruleTitle, someOf, whole } from '../ui/format.js';
import { Panel, Section } from '../ui/layout.js';
import { linkTo } from '../ui/links.js';
import { Loaded } from '../ui/states.js';
import { kindOf, ObjectChip, ObjectList } from './object-cell.js';
import { SourceLink } from './rule-panel.js';
import { closePanel, useSheet } from './sheet.js';

const USES_AT_ONCE = 50;

export function ObjectPanel({ object }: { object: GridObject }): ReactNode {
  const { id, name, kind, value, comment, members, implicit, file, line } = object;
  const { grid, revision } = useSheet();
  const uses = useGet<UsesView>('fixed', `/revisions/${revision}/uses`, { firewall: grid.firewall, object: id });
  return (
    <Panel title={name} onClose={closePanel}>
      <div className="section stack">
        {!implicit && (
          <div className="actions start">
            <SourceLink file={file} line={line} />
          </div>
        )}
        {comment && <p className="prose">{comment}</p>}
        <Facts
          facts={{
            Kind: kindOf(kind)[1],
            Value: value && <code>{value}</code>,
            Members: members.length > 0 && <ObjectList key={id} ids={members} first={20} withValue />,
          }}
        />
      </div>
      <Section title="Where it is used">
        <Loaded query={uses}>{(found) => <Uses key={id} uses={found} />}</Loaded>
      </Section>
    </Panel>
  );
}

function Uses({ uses: { rules, more, groups, tests } }: { uses: UsesView }): ReactNode {
  const { objects } = useSheet();
  const [most, setMost] = useState(USES_AT_ONCE);
  const firewalls = new Set(rules.flatMap((use) => use.firewalls)).size;
  const holders = groups.map(({ id, name }) =>
    objects.has(id) ? <ObjectChip key={id} id={id} /> : <p key={id}>{name}</p>,
  );
  return (
    <>
      <Facts
        facts={{
          Rules:
            rules.length > 0 ? `${plural(rules.length + more, 'use')} on ${plural(firewalls, 'firewall')}` : 'None',
          Groups: holders.length > 0 && holders.slice(0, USES_AT_ONCE),
          Tests: someOf(tests, 10),
        }}
      />
      <ul className="items">
        {rules.slice(0, most).map((use, index) => (
          <UseItem key={index} use={use} />
        ))}
      </ul>
      {rules.length > most && (
        <button type="button" onClick={() => setMost(most + 4 * USES_AT_ONCE)}>
          Show more of the other {whole(rules.length - most)}
        </button>
      )}
    </>
  );
}

function UseItem({ use }: { use: Use }): ReactNode {
  const { revision } = useSheet();
  const { firewalls, id, name, action, field, negated, through, disabled } = use;
  const role = field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return (
    <li>
      <div className="line spread">
        <Link href={linkTo('policy', { firewall: firewalls[0], revision, rule: id })}>{name || ruleTitle(use)}</Link>
        {disabled ? <Badge>Disabled</Badge> : <Action action={action} />}
      </div>
      <span className="faint">
        {negated ? <b className="tone bad">Negated</b> : 'As'} {role}
        {through && `, through ${through}`}, on {someOf(firewalls)}
      </span>
    </li>
  );
}
