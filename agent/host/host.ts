import { checkKernelSettings } from '../../proto/applying/kernel-settings.js';
import { routesFor } from '../../proto/applying/linux-routes.js';
import { checkSelfContained } from '../../proto/applying/pf.js';
import type { HostSettings, Plan } from '../plan.js';
import type { Problem } from '../problems.js';
import type { Settings } from '../settings.js';
import type { Interfaces } from '../slots/interfaces.js';
import type { Document } from '../state/document.js';
import { failureOf } from '../system/errors.js';
import { IS_LINUX } from '../system/platform.js';
import { run } from '../system/run.js';
import { convergeAddresses } from './addresses.js';
import { convergeBsdNetwork } from './bsd-network.js';
import type { Changes } from './changes.js';
import type { Failure } from './ip.js';
import { convergeKernelSettings } from './kernel-settings.js';
import { convergeRoutingRules } from './mark-routes.js';
import { convergeRoutes } from './routes.js';

const NOTHING: HostSettings = { kernel: [], addresses: [], routes: [], markRoutes: [], scripts: [] };

/** What a policy sets on the host beside its rules. */
export class Host {
  private failures: Failure[] = [];
  private kernelFailures: Failure[] = [];
  private readonly scriptFailures = new Map<string, string | undefined>();

  constructor(
    private readonly changes: Document<Changes>,
    private readonly interfaces: Interfaces,
    private readonly settings: Settings,
  ) {}

  /** Does what comes before the rules. With `strict`, whatever is essential must succeed, or this throws. */
  async before(plan: Plan, strict: boolean): Promise<void> {
    checkKernelSettings(plan.artifact.host.kernel);
    if (strict && !this.mayRunScripts(plan)) checkSelfContained(plan.artifact);
    const failure = await this.runScripts(plan, 'before');
    if (strict && failure) throw new Error(`the policy's first script failed: ${failure}`);
    await this.convergeNetwork(plan.artifact.host);
    const fatal = strict && this.failures.find((other) => other.fatal);
    if (fatal) throw new Error(`cannot add the ${fatal.subject}: ${fatal.detail}`);
  }

  /** Forwarding starts only once the rules are in force. */
  async after(plan: Plan): Promise<void> {
    this.kernelFailures = await convergeKernelSettings(plan.artifact.host.kernel, this.changes);
    await this.runScripts(plan, 'after');
  }

  /** Puts back whatever has gone missing, or with no plan undoes all that we did. */
  async converge(plan: Plan | undefined): Promise<void> {
    const host = plan?.artifact.host ?? NOTHING;
    this.kernelFailures = await convergeKernelSettings(host.kernel, this.changes);
    await this.convergeNetwork(host);
    await this.changes.retry();
  }

  problems(plan: Plan | undefined): Problem[] {
    const problems: Problem[] = [...this.failures, ...this.kernelFailures].map(({ subject, detail }) => ({
      kind: 'host-setting-failed',
      subject,
      detail,
    }));
    for (const when of new Set(plan?.artifact.host.scripts.map((script) => script.when))) {
      const [subject, failure] = [`script ${when} the rules`, this.scriptFailures.get(when)];
      if (!this.mayRunScripts(plan!))
        problems.push({ kind: 'script-skipped', subject, detail: 'not run without --allow-scripts' });
      else if (failure) problems.push({ kind: 'script-failed', subject, detail: failure });
    }
    return [...problems, ...this.changes.problems()];
  }

  private async convergeNetwork(host: HostSettings): Promise<void> {
    if (!IS_LINUX) return void (this.failures = await convergeBsdNetwork(host, this.changes));
    const { addresses, routes, markRoutes } = host;
    const failures = await convergeAddresses(addresses, this.changes, this.interfaces);
    const routing = routes.length + markRoutes.length > 0;
    if (routing && !this.changes.value.routing) await this.changes.update({ routing });
    if (this.changes.value.routing) {
      failures.push(...(await convergeRoutes([...routes, ...routesFor(markRoutes)])));
      failures.push(...(await convergeRoutingRules(markRoutes)));
      if (!routing && failures.length === 0) await this.changes.update({ routing });
    }
    this.failures = failures;
  }

  private mayRunScripts({ grant }: Plan): boolean {
    return grant ? grant.scripts : this.settings.allowScripts;
  }

  private async runScripts(plan: Plan, when: 'before' | 'after'): Promise<string | undefined> {
    const scripts = this.mayRunScripts(plan) ? plan.artifact.host.scripts.filter((script) => script.when === when) : [];
    const failure = await failureOf(async () => {
      for (const { text } of scripts) await run(['sh', '/dev/stdin'], { input: text, foreign: true });
    });
    this.scriptFailures.set(when, failure);
    return failure;
  }
}
