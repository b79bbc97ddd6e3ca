import { Route } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { STATES } from '../../../compiler/conditions/fields.js';
import { useFirewalls } from '../data/queries.js';
import { Button, Field, Form, type Choice, type Values } from '../ui/controls.js';
import type { Params } from '../ui/links.js';

const PROTOCOL_NAMES: Partial<Record<string, string>> = { 1: 'icmp', 6: 'tcp', 17: 'udp', 58: 'icmp' };
const STATE_CHOICES: Choice[] = [['', 'First packet'], ...STATES.map((state): Choice => [state, state])];

const MORE = {
  in: ['Arrives on', 'eth0, or local'],
  out: ['Leaves by', 'As routed'],
  sport: ['Source port', '49152'],
  flags: ['TCP flags', 'syn'],
  code: ['ICMP code', '0'],
  time: ['Time', '2030-03-01T09:30Z'],
  mac: ['Source MAC', ''],
  mark: ['Mark', '0'],
  tos: ['TOS', '0'],
  user: ['User', ''],
};

/** The parts of an address that describe a packet. */
export function packetIn(params: Params): Params {
  const keys = ['firewall', 'src', 'dst', 'proto', 'dport', 'type', 'state', ...Object.keys(MORE)];
  return Object.fromEntries(Object.entries(params).filter(([key]) => keys.includes(key)));
}

export function PacketForm({ packet, onSubmit }: { packet: Params; onSubmit: (values: Values) => void }): ReactNode {
  const [protocol, setProtocol] = useState(PROTOCOL_NAMES[packet.proto ?? '6'] ?? packet.proto ?? '');
  const names = useFirewalls().data?.flatMap(({ name, wanted }) => (wanted ? name : []));
  return (
    <Form className="card stack" onSubmit={onSubmit}>
      <div className="fields">
        <Field label="Source" name="src" defaultValue={packet.src} placeholder="192.0.2.7" className="grow" required />
        <Field
          label="Destination"
          name="dst"
          defaultValue={packet.dst}
          placeholder="198.51.100.20"
          className="grow"
          required
        />
        <Field
          label="Protocol"
          name="proto"
          value={protocol}
          onChange={({ target }) => setProtocol(target.value)}
          suggestions={['tcp', 'udp', 'icmp', 'gre', 'esp']}
          required
        />
        {/^icmp/i.test(protocol) ? (
          <Field
            key="type"
            label="ICMP type"
            name="type"
            defaultValue={packet.type}
            placeholder="Echo"
            inputMode="numeric"
          />
        ) : (
          <Field
            label="Port"
            name="dport"
            defaultValue={packet.dport}
            placeholder="443"
            inputMode="numeric"
            required={/^(tcp|udp)$/i.test(protocol)}
          />
        )}
        <Field
          label="First firewall"
          name="firewall"
          defaultValue={packet.firewall}
          placeholder="Find it"
          suggestions={names}
          className="grow"
        />
        <Button type="submit" className="primary">
          <Route /> Trace
        </Button>
      </div>
      <details open={['state', ...Object.keys(MORE)].some((key) => packet[key])}>
        <summary>More about the packet</summary>
        <div className="fields even">
          <Field label="State" name="state" defaultValue={packet.state} choices={STATE_CHOICES} />
          {Object.entries(MORE).map(([name, [label, placeholder]]) => (
            <Field key={name} label={label!} name={name} defaultValue={packet[name]} placeholder={placeholder} />
          ))}
        </div>
      </details>
    </Form>
  );
}
