import { describeOrigin, type Origin } from '../../resolve/resolved.js';
import type { Job } from '../../targets/target.js';

export function warnAbout({ warn }: Pick<Job, 'warn'>, origin: Origin, message: string): void {
  warn(origin.at, `${describeOrigin(origin)}: ${message}`);
}

export function warnOfFirewall({ firewall, warn }: Job, message: string, severity?: 'note'): void {
  warn(firewall.firewall.at, `firewall "${firewall.name}": ${message}`, severity);
}
