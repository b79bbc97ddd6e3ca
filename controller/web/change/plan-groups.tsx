import { SearchX, X } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import type { PlanGroup } from '../../api.js';
import { byUrgency, CONCERNS, countFirewalls, FEW_GROUPS, themesOf } from '../../plan-summary.js';
import type { Concern, Theme } from '../../plan-summary.js';
import { Badge, Status, To, type Tone } from '../ui/bits.js';
import { Button, SearchBox } from '../ui/controls.js';
import { capital, matcher, plural, whole } from '../ui/format.js';
import { setParams, useParams } from '../ui/links.js';
import { Empty } from '../ui/states.js';
import { Group } from './plan-group.js';
import { ACCESS, OUTCOMES } from './rollout-words.js';
import { CHANGE_KINDS } from './traffic-diff.js';

const GROUPS_AT_ONCE = 50;
const THEMES_AT_ONCE = 8;

const CONCERN_WORDS: Record<Concern, [Tone, string]> = {
  'locked-out': ACCESS['locked-out'],
  failed: OUTCOMES.failed,
  conditional: ACCESS.conditional,
  warned: ['warn', 'Has warnings'],
  remarked: ['plain', 'Has remarks'],
  unsummed: ['plain', 'Has other changes, such as routes'],
};

export function PlanGroups({ groups }: { groups: readonly PlanGroup[] }): ReactNode {
  const sorted = useMemo(() => byUrgency(groups), [groups]);
  return groups.length > FEW_GROUPS ? <Summed groups={sorted} /> : <Cards groups={sorted} />;
}

function searchable({ firewalls, diff }: PlanGroup): string {
  const words = diff?.changes.flatMap(({ traffic, before, after }) => [
    ...traffic.flatMap(({ from, to, service }) => [...from.of, ...to.of, ...service.of]),
    ...[before, after].flatMap(({ rule }) => (rule ? [rule.id, rule.comment] : [])),
  ]);
  return [...firewalls, ...(words ?? [])].join('\n');
}

/** Each line of the summary narrows the list below it to the firewalls that it speaks of. */
function Summed({ groups }: { groups: readonly PlanGroup[] }): ReactNode {
  const { q, show } = useParams();
  const search = useDeferredValue(q);
  const [most, setMost] = useState(THEMES_AT_ONCE);
  const [themes, concerns, texts] = useMemo(() => {
    const all = Object.entries(CONCERNS).map(([key, test]) => ({ key: key as Concern, groups: groups.filter(test) }));
    const words = new Map(groups.map((group) => [group, searchable(group)]));
    return [themesOf(groups), all.filter((it) => it.groups.length > 0), words] as const;
  }, [groups]);
  const chosen = [...concerns, ...themes].find(({ key }) => key === show)?.groups;
  const found = useMemo(() => {
    const matches = matcher(search);
    return (chosen ?? groups).filter((group) => matches(texts.get(group)));
  }, [chosen, groups, texts, search]);
  const line = ({ key, groups: own }: Pick<Theme, 'key' | 'groups'>, content: ReactNode): ReactNode => (
    <li key={key}>
      <button type="button" aria-pressed={key === show} onClick={() => setParams({ show: key === show ? '' : key })}>
        {content}
        <span className="faint">{plural(countFirewalls(own), 'firewall')}</span>
      </button>
    </li>
  );
  return (
    <>
      {concerns.length + themes.length > 0 && (
        <section className="card summary">
          <h2>Across the fleet</h2>
          <ul>
            {concerns.map((it) =>
              line(it, <Status tone={CONCERN_WORDS[it.key][0]}>{CONCERN_WORDS[it.key][1]}</Status>),
            )}
            {themes.slice(0, most).map((theme) => line(theme, <ThemeWords theme={theme} />))}
          </ul>
          {themes.length > most && (
            <Button className="link" onClick={() => setMost(most + 100)}>
              Show more of the other {whole(themes.length - most)}
            </Button>
          )}
        </section>
      )}
      <div className="flow">
        <SearchBox label="Search firewalls, rules, addresses" />
        {chosen && (
          <Button className="filter" onClick={() => setParams({ show: '' })}>
            Show all <X />
          </Button>
        )}
        <span className="faint" role="status">
          {found.length < groups.length && `${whole(countFirewalls(found))} of `}
          {plural(countFirewalls(groups), 'firewall')}
        </span>
      </div>
      {found.length === 0 && <Empty icon={SearchX} title="No firewall fits" />}
      <Cards key={`${show} ${search}`} groups={found} />
    </>
  );
}

function ThemeWords({ theme: { kind, service, from, to } }: { theme: Theme }): ReactNode {
  return (
    <>
      <Badge tone={CHANGE_KINDS[kind][0]}>{CHANGE_KINDS[kind][1]}</Badge>
      <strong>{service}</strong>
      <span className="flow">
        {capital(from)} <To /> {capital(to)}
      </span>
    </>
  );
}

function Cards({ groups }: { groups: readonly PlanGroup[] }): ReactNode {
  const [most, setMost] = useState(FEW_GROUPS);
  return (
    <>
      {groups.slice(0, most).map((group) => (
        <Group key={group.firewalls[0]} group={group} />
      ))}
      {groups.length > most && (
        <Button onClick={() => setMost(most + GROUPS_AT_ONCE)}>
          Show more of the other {whole(countFirewalls(groups.slice(most)))}
        </Button>
      )}
    </>
  );
}
