import { ArrowLeftRight, ArrowRightFromLine, ArrowRightToLine, Info, MoveRight, TriangleAlert } from 'lucide-react';
import { useContext, type ReactNode } from 'react';
import type { GridField, GridRule } from '../../api.js';
import { Action, Badge, Sparkline } from '../ui/bits.js';
import { capital, plural, short, whole, words } from '../ui/format.js';
import { FieldCell } from './object-cell.js';
import { HIT_MINUTES, HitsContext, openRule, useSheet } from './sheet.js';

interface Props {
  readonly rule: GridRule;
  readonly withValue?: boolean;
}

export function RuleName({ rule }: Props): ReactNode {
  const { id, position, name, comment, disabled } = rule;
  const findings = useSheet().findings.get(id) ?? [];
  const warnings = findings.filter(({ severity }) => severity === 'warning');
  const notes = findings.filter(({ severity }) => severity === 'note').map(({ message }) => capital(message));
  return (
    <div className="rule-name">
      <span className="position">{position < 0 ? 'auto' : position}</span>
      <div>
        {name && <span className="name">{position < 0 ? capital(name) : name}</span>}
        {comment && <span className={name ? 'comment faint' : 'comment'}>{comment}</span>}
        {disabled && <Badge>Disabled</Badge>}
        {[...new Map(warnings.map(({ kind, message }) => [kind, message]))].map(([kind, message]) => (
          <span key={kind} className="badge warn" title={message}>
            <TriangleAlert /> {words(kind)}
          </span>
        ))}
      </div>
      {notes.length > 0 && (
        <span
          className="noted"
          role="img"
          aria-label={plural(notes.length, 'note')}
          title={notes.slice(0, 5).join('\n')}
        >
          <Info />
        </span>
      )}
    </div>
  );
}

function Prefixed(props: { word: string; field?: GridField; withValue?: boolean }): ReactNode {
  return (
    props.field && (
      <div className="prefixed">
        <small>{props.word}</small>
        <div>
          <FieldCell {...props} />
        </div>
      </div>
    )
  );
}

export function Services({ rule, withValue }: Props): ReactNode {
  return (
    <>
      <FieldCell field={rule.fields.service} withValue={withValue} otherwise={rule.also ? '' : 'Any'} />
      {rule.also?.map((field, index) => (
        <Prefixed key={index} word="and" field={field} withValue={withValue} />
      ))}
    </>
  );
}

export function Interfaces({ rule: { fields }, withValue = false }: Props): ReactNode {
  const { interface: either, inInterface, outInterface } = fields;
  return (
    <>
      <FieldCell field={either} withValue={withValue} otherwise={inInterface || outInterface ? '' : 'Any'} />
      <Prefixed word="in" field={inInterface} withValue={withValue} />
      <Prefixed word="out" field={outInterface} withValue={withValue} />
    </>
  );
}

export function Direction({ rule: { direction, fields } }: Props): ReactNode {
  const isIn = direction === 'in' || fields.inInterface;
  const isOut = direction === 'out' || fields.outInterface;
  const [Icon, text] = isIn
    ? isOut
      ? [MoveRight, 'Through']
      : [ArrowRightToLine, 'In']
    : isOut
      ? [ArrowRightFromLine, 'Out']
      : [ArrowLeftRight, 'Both'];
  return (
    <span className={isIn || isOut ? 'line' : 'line any'}>
      <Icon /> {text}
    </span>
  );
}

export function Outcome({ rule: { action, options, branch } }: Props): ReactNode {
  const target = useSheet().grid.ruleSets.find(({ id }) => id === branch);
  const first = target?.rules[0];
  return (
    <>
      <Action action={action} />
      {first ? (
        <button type="button" className="link" onClick={() => openRule(first.id)}>
          {target.name}
        </button>
      ) : (
        target && <small className="options">{target.name} (empty)</small>
      )}
      {options.length > 0 && <small className="options">{options.join(' · ')}</small>}
    </>
  );
}

export function NewSource({ rule: { fields, masquerade }, withValue }: Props): ReactNode {
  const otherwise = masquerade ? '' : 'Same';
  return (
    <>
      {masquerade && <span title="The address of the interface that it leaves by">Masquerade</span>}
      <FieldCell field={fields.translatedSource} otherwise={otherwise} withValue={withValue} />
    </>
  );
}

export function NewService({ rule: { fields, newPorts }, withValue }: Props): ReactNode {
  return (
    <>
      {newPorts?.join(', ')}
      <FieldCell field={fields.translatedService} otherwise={newPorts ? '' : 'Same'} withValue={withValue} />
    </>
  );
}

export function RuleHits({ rule }: Props): ReactNode {
  const hits = useContext(HitsContext);
  const series = hits?.get(rule.id);
  if (!series) return hits && !rule.disabled && <span className="any">0</span>;
  const title = `${whole(series.lifetime)} packets, ${whole(series.amount)} of them in the last ${HIT_MINUTES} minutes`;
  return (
    <span className="hits" title={title}>
      {series.amount > 0 && <Sparkline values={series.values} />}
      <span>{short(Number(series.lifetime))}</span>
    </span>
  );
}
