import { shellWord } from '../../compiler/formats/shell.js';
import { plural, print, printAll, say, styled } from '../commands/fleet/output.js';
import type { Fleet } from './fleet.js';
import type { HostName, Hosts } from './network.js';
import { waitFor } from './service.js';

/** What the demo's steps do and say. Every tick that it prints stands for something that it saw. */
export class Stage {
  private steps = 0;
  private checks = 0;

  constructor(
    readonly fleet: Fleet,
    readonly hosts: Hosts,
  ) {}

  get summary(): string {
    return `All ${plural(this.checks, 'check')} passed.`;
  }

  step(title: string): void {
    print('', styled('bold', `${++this.steps}. ${title}`));
  }

  say(text: string): void {
    say(`   ${text}`);
  }

  passed(text: string): void {
    this.checks++;
    print(`   ${styled('green', '✓')} ${styled(undefined, text)}`);
  }

  check(holds: boolean, claim: string): void {
    if (!holds) throw new Error(`this should be so, and is not: ${claim}`);
    this.passed(claim);
  }

  /** Runs a `glacis` command that must succeed, and shows it with its output. */
  async show(...args: string[]): Promise<void> {
    print('', `   ${styled('cyan', `$ glacis ${args.map(shellWord).join(' ')}`)}`);
    const colour = styled('bold', 'x') === 'x' ? {} : { FORCE_COLOR: '1' };
    const { status, stdout, stderr } = await this.fleet.glacis(args, colour);
    // Our own command has already made its output safe.
    printAll(`${stderr}${stdout}`.split('\n').map((line) => line && `   ${line}`));
    if (status !== 0) throw new Error(`glacis ${args[0]} ended with status ${status}`);
  }

  /** Makes a real connection, which must have this outcome. With `soon`, a change may still be on its way. */
  async connect(
    verdict: string,
    from: HostName,
    address: string,
    port: number,
    expected: string,
    soon = false,
  ): Promise<void> {
    const route = `${from} → ${address}:${port}`;
    const attempt = (): Promise<string> => this.fleet.connect(this.hosts[from], address, port);
    const seen = soon
      ? await waitFor(`${route} to give "${expected}"`, attempt, (it) => it === expected)
      : await attempt();
    if (seen !== expected) throw new Error(`${route} should give "${expected}", and gave "${seen}"`);
    this.passed(`${verdict.padEnd(11)}${route.padEnd(30)}${seen}`);
  }
}
