import { useMutation } from '@tanstack/react-query';
import { ChartLine, RefreshCw, Route, Table2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { FirewallView, ReloadView, SlotView } from '../../api.js';
import { post, request } from '../data/client.js';
import { useRole } from '../data/session.js';
import { Facts, Time } from '../ui/bits.js';
import { Confirm } from '../ui/confirm.js';
import { Button } from '../ui/controls.js';
import { capital, plural, whole } from '../ui/format.js';
import { Panel, Section } from '../ui/layout.js';
import { linkTo, setParams } from '../ui/links.js';
import { Failure, Notice } from '../ui/states.js';
import { Labels, State } from './columns.js';
import { labelsOf, problemsOf } from './health.js';

const SLOT_KINDS: Partial<Record<string, string>> = {
  interface: 'addresses',
  networks: 'networks',
  dns: 'DNS name',
};

export function FirewallPanel({ firewall, onEnrol }: { firewall: FirewallView; onEnrol: () => void }): ReactNode {
  const { name, agent, ssh, running, wanted, drift, slots } = firewall;
  const revision = (number: number): ReactNode => <Link href={linkTo('revision', { number })}>Revision {number}</Link>;
  return (
    <Panel title={name} onClose={() => setParams({ firewall: '' })}>
      <div className="section stack">
        <div className="actions start">
          <Link className="button" href={linkTo('policy', { firewall: name })}>
            <Table2 /> Policy
          </Link>
          <Link className="button" href={linkTo('counters', { firewall: name })}>
            <ChartLine /> Counters
          </Link>
          <Link className="button" href={linkTo('trace', { firewall: name })}>
            <Route /> Trace
          </Link>
        </div>
        {problemsOf(firewall).map(({ tone, title, detail, since }, index) => (
          <Notice key={index} tone={tone}>
            <strong>{title}</strong> <Time at={since} otherwise="" />
            <p>{capital(detail)}</p>
          </Notice>
        ))}
        <Facts
          facts={{
            State: <State firewall={firewall} />,
            Runs: running && revision(running.revision),
            'Should run': wanted && wanted.revision !== running?.revision && revision(wanted.revision),
            Target: wanted?.target,
            Labels: labelsOf(firewall).length > 0 && <Labels firewall={firewall} />,
            Drift: drift ? (
              <>
                {plural(drift.repairs, 'repair')}, the last <Time at={drift.lastAt} />
                <p className="faint">{drift.lastDetail}</p>
              </>
            ) : (
              running && !ssh && 'None seen'
            ),
          }}
        />
      </div>
      {slots.length > 0 && (
        <Section title="Addresses and tables" aside={agent?.connected && <Reload name={name} />}>
          <ul className="items">
            {slots.map((slot) => (
              <Slot key={slot.name} slot={slot} />
            ))}
          </ul>
        </Section>
      )}
      <Section title={ssh ? 'Managed over SSH' : 'Agent'}>
        {ssh ? (
          <Facts
            facts={{
              Host: <code>{ssh.endpoint}</code>,
              Through: ssh.via && <code>{ssh.via}</code>,
              'Last visit': <Time at={agent?.lastSeenAt} />,
            }}
          />
        ) : agent ? (
          <Facts
            facts={{
              Host: agent.hostname,
              'Connects from': agent.address && <code>{agent.address}</code>,
              Version: agent.version,
              'Last seen': agent.connected ? 'Connected now' : <Time at={agent.lastSeenAt} />,
              Enrolled: <Time at={agent.enrolledAt} />,
              'Certificate ends': agent.certificateExpiresAt && <Time at={agent.certificateExpiresAt} />,
            }}
          />
        ) : (
          <p className="faint">It has no agent yet, so its rules are compiled but not in force.</p>
        )}
        <Administration firewall={firewall} onEnrol={onEnrol} />
      </Section>
    </Panel>
  );
}

function Slot({ slot: { label, kind, entries, sample, refreshedAt, badLines } }: { slot: SlotView }): ReactNode {
  const more = entries - sample.length;
  return (
    <li>
      <div className="line spread">
        <span>
          <strong>{label}</strong> <span className="faint">{SLOT_KINDS[kind] ?? kind}</span>
        </span>
        <small>
          read <Time at={refreshedAt} />
        </small>
      </div>
      <code>{sample.join(', ') || 'empty'}</code> {more > 0 && <span className="faint">and {whole(more)} more</span>}
      {badLines > 0 && <p className="faint">{plural(badLines, 'line')} could not be read.</p>}
    </li>
  );
}

function Reload({ name }: { name: string }): ReactNode {
  const reload = useMutation({ mutationFn: () => post<ReloadView>('/reloads', { firewalls: [name] }) });
  if (!useRole('operator')) return null;
  return (
    <>
      <Button className="small" busy={reload.isPending} onClick={() => reload.mutate()}>
        <RefreshCw /> {reload.data ? (reload.data.asked.length > 0 ? 'Asked' : 'Not connected') : 'Read again'}
      </Button>
      <Failure error={reload.error} />
    </>
  );
}

function Administration({ firewall, onEnrol }: { firewall: FirewallView; onEnrol: () => void }): ReactNode {
  const { name, agent } = firewall;
  const remove = (part: string) => () => request(`/firewalls/${encodeURIComponent(name)}${part}`, { method: 'DELETE' });
  if (!useRole('admin')) return null;
  return (
    <div className="actions start">
      <Button onClick={onEnrol}>{firewall.ssh ? 'Enrol an agent' : agent ? 'Enrol again' : 'Enrol'}</Button>
      {agent && (
        <Confirm
          verb="Revoke"
          question={`Revoke the ${firewall.ssh ? 'SSH access' : 'agent'} of ${name}?`}
          act={remove('/agent')}
        >
          The host keeps its rules, but gets no new ones until it is enrolled again.
        </Confirm>
      )}
      <Confirm verb="Forget" question={`Forget ${name}?`} act={remove('')}>
        Its counters are deleted for good, and its agent is revoked. The host keeps its rules.
      </Confirm>
    </div>
  );
}
