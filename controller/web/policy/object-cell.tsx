import {
  Box,
  Layers,
  BrickWall,
  EthernetPort,
  ChevronRight,
  CircleAlert,
  Clock,
  Globe,
  ListX,
  Monitor,
  Network,
  Plug,
  type LucideIcon,
} from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { GridField } from '../../api.js';
import { whole } from '../ui/format.js';
import { openObject, useSheet } from './sheet.js';

const FIRST_SHOWN = 6;
const MORE_SHOWN = 100;

const KINDS: Partial<Record<string, [LucideIcon, string]>> = {
  address: [Monitor, 'Address'],
  host: [Monitor, 'Host'],
  mac: [Monitor, 'MAC address'],
  network: [Network, 'Network'],
  range: [Network, 'Address range'],
  attached: [Network, 'Attached networks'],
  dns: [Globe, 'DNS name'],
  table: [ListX, 'Address table'],
  interface: [EthernetPort, 'Interface'],
  firewall: [BrickWall, 'Firewall'],
  cluster: [BrickWall, 'Cluster'],
  group: [Layers, 'Group'],
  interval: [Clock, 'Time'],
  broken: [CircleAlert, 'Faulty'],
  any: [Box, 'Any'],
};

export function kindOf(kind: string): [LucideIcon, string] {
  return KINDS[kind] ?? [Plug, 'Service'];
}

/** An object by name. One that holds others opens in place. */
export function ObjectChip({ id, withValue }: { id: string; withValue?: boolean }): ReactNode {
  const { objects, showValues } = useSheet();
  const [isOpen, setOpen] = useState(false);
  const { name, kind, value, members } = objects.get(id)!;
  const [Icon, kindName] = kindOf(kind);
  const isValueShown = (withValue ?? showValues) && value !== name && members.length === 0;
  return (
    <div className={`object ${kind}`}>
      <div className="line">
        <button
          type="button"
          title={`${kindName} ${name}${value && value !== name ? `: ${value}` : ''}`}
          onClick={() => openObject(id)}
        >
          <Icon />
          <span>{name}</span>
        </button>
        {members.length > 0 && (
          <button
            type="button"
            className="twist"
            aria-expanded={isOpen}
            aria-label={`${members.length} members of ${name}`}
            onClick={() => setOpen(!isOpen)}
          >
            {members.length}
            <ChevronRight />
          </button>
        )}
      </div>
      {isValueShown && value && <code>{value}</code>}
      {isOpen && (
        <div className="members">
          <ObjectList ids={members} first={MORE_SHOWN / 5} withValue />
        </div>
      )}
    </div>
  );
}

export function ObjectList(props: { ids: readonly string[]; first?: number; withValue?: boolean }): ReactNode {
  const { ids, first = FIRST_SHOWN, withValue } = props;
  const [most, setMost] = useState(first);
  const shown = ids.length <= most + 1 ? ids : ids.slice(0, most);
  return (
    <>
      {shown.map((id, index) => (
        <ObjectChip key={index} id={id} withValue={withValue} />
      ))}
      {shown.length < ids.length && (
        <button type="button" className="link" onClick={() => setMost(most + MORE_SHOWN)}>
          {whole(ids.length - shown.length)} more
        </button>
      )}
    </>
  );
}

/** Negation is told by a word, a frame and a pattern, so it does not rest on colour. */
export function FieldCell(props: { field?: GridField; otherwise?: string; withValue?: boolean }): ReactNode {
  const { field, otherwise = 'Any', withValue } = props;
  if (!field) return otherwise && <span className="any">{otherwise}</span>;
  if (field.objects.length === 0) return <span className="any">{field.negated ? 'Any' : 'Nothing'}</span>;
  const list = <ObjectList ids={field.objects} withValue={withValue} />;
  if (!field.negated) return list;
  return (
    <div className="negated">
      <b>{field.objects.length > 1 ? 'NONE OF' : 'NOT'}</b>
      <div>{list}</div>
    </div>
  );
}
