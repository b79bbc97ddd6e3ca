import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { iptablesBackendOption, stateDirOption } from '../../agent/commands/options.js';
import { describePolicy, say, span, warnOf } from '../../agent/commands/text.js';
import { DEFAULT_STATE_DIR, type IptablesBackend } from '../../agent/settings.js';
import { duration } from '../../agent/terminal/arguments.js';
import type { Compiled } from '../load.js';
import { whileWaiting } from '../progress.js';

interface ApplyOptions {
  readonly firewall?: string;
  readonly target?: string;
  readonly stateDir: string;
  readonly confirmWithin?: number;
  readonly allowScripts?: boolean;
  readonly requireTables?: boolean;
  readonly iptablesBackend?: IptablesBackend;
}

export function addApplyCommand(program: Command): void {
  program
    .command('apply')
    .description("apply a policy on this host with the agent's own code, and no controller")
    .argument('<file>', 'the policy')
    .option('--firewall <name>', 'which of its firewalls this host is, if it has several')
    .addOption(
      new Option('--target <name>', "the packet filter (default: the firewall's own)").choices([
        'nftables',
        'iptables',
        'pf',
      ]),
    )
    .addOption(stateDirOption())
    .option(
      '--confirm-within <time>',
      'go back to the rules before, unless `glacis-agent confirm` is run in time',
      duration,
    )
    .option('--allow-scripts', "run the policy's scripts")
    .option('--require-tables', 'fail if a table cannot be loaded, in place of a warning')
    .addOption(iptablesBackendOption())
    .action(async (file: string, options: ApplyOptions) => {
      const { compileFile } = await import('../load.js');
      const compiled = await compileFile(file, { firewall: options.firewall, target: options.target });
      if (compiled) await apply(file, compiled, options);
    });
}

async function apply(file: string, { firewall, artifact }: Compiled, options: ApplyOptions): Promise<void> {
  const { stateDir, iptablesBackend, allowScripts = false, requireTables = false } = options;
  const { request } = await import('../../agent/control/client.js');
  const program = join(dirname(realpathSync(process.argv[1]!)), 'glacis-agent.cjs');
  const policy = {
    firewall,
    artifact,
    grant: { tableBase: dirname(resolve(file)), scripts: allowScripts, iptablesBackend },
  };
  const applying = request({ stateDir, program }, 'apply', {
    policy,
    requireTables,
    confirmWithinSeconds: options.confirmWithin,
  });
  const report = await whileWaiting('Loading the rules and tables', applying);
  warnOf(report, 'glacis');
  if (!report.policy) throw new Error(report.refusal?.detail ?? 'the policy is not in force');
  say(`In force: ${describePolicy(report.policy)}.`);
  if (report.policy.rollbackInMs === undefined) return;
  const where = stateDir === DEFAULT_STATE_DIR ? '' : ` --state-dir ${resolve(stateDir)}`;
  say(
    `The rules before come back in ${span(report.policy.rollbackInMs)}. To keep these, open a NEW connection to this host and run:`,
    `  glacis-agent confirm${where}`,
  );
}
