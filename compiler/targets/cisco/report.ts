import { PolicyError } from '../../diagnostic.js';
import { warnAbout, warnOfFirewall } from '../../processors/interfaces/warnings.js';
import type { Origin, ResolvedFirewall } from '../../resolve/resolved.js';
import type { Job } from '../target.js';

/** Tells of what a device does otherwise than the policy says. */
export class Report {
  readonly firewall: ResolvedFirewall;

  constructor(private readonly job: Job) {
    this.firewall = job.firewall;
  }

  onRule(origin: Origin, message: string): void {
    warnAbout(this.job, origin, message);
  }

  onFirewall(message: string, severity?: 'note'): void {
    warnOfFirewall(this.job, message, severity);
  }

  refusal(message: string): PolicyError {
    return new PolicyError(this.firewall.firewall.at, `firewall "${this.firewall.name}": ${message}`);
  }
}
