import { CiscoDevice } from './cisco/device.js';
import type { Device } from './device.js';
import type { Host } from './hosts.js';
import type { Lease } from './lease.js';
import type { Connection } from './transport/connection.js';
import { RootShell } from './transport/root-shell.js';
import { UnixDevice } from './unix/device.js';

/** With no lease, it can only be probed. */
export function deviceOn(connection: Connection, host: Host, lease?: Lease): Device {
  return host.device === 'cisco'
    ? new CiscoDevice(connection, host, lease!)
    : new UnixDevice(new RootShell(connection, host.become, host.becomePassword), host);
}
