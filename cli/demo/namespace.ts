import { spawn, type ChildProcessWithoutNullStreams, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

export interface Finished {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions extends SpawnOptionsWithoutStdio {
  readonly input?: string;
}

/** One end of a cable: a host, its name for the interface, and the interface's addresses in CIDR form. */
export type CableEnd = readonly [host: Namespace, device: string, ...addresses: string[]];

/**
 * A host in a private network namespace. The namespace has no name and is held open by a process that ends with
 * ours, so a crash leaves nothing to clean up.
 */
export class Namespace {
  private readonly children = new Set<ChildProcessWithoutNullStreams>();

  private constructor(private readonly holder: ChildProcessWithoutNullStreams) {}

  static async create(): Promise<Namespace> {
    const holder = spawn('unshare', ['--net', 'sh', '-c', 'ip link set lo up && echo ready && exec cat']);
    const ready = await Promise.race([
      once(holder.stdout, 'data').then(() => true),
      once(holder, 'exit').then(() => false),
    ]);
    if (!ready) throw new Error(`cannot make a network namespace: ${await text(holder.stderr)}`);
    return new Namespace(holder);
  }

  get pid(): string {
    return String(this.holder.pid);
  }

  /** Once it is false, `pid` may belong to another process. */
  get alive(): boolean {
    return this.holder.exitCode === null && !this.holder.signalCode;
  }

  /** Starts a program on this host. It is killed by `close`, or when this process dies. */
  spawn(command: readonly string[], options: SpawnOptionsWithoutStdio = {}): ChildProcessWithoutNullStreams {
    const child = spawn(
      'setpriv',
      ['--pdeathsig', 'KILL', 'nsenter', '--target', this.pid, '--net', ...command],
      options,
    );
    this.children.add(child);
    child.once('exit', () => this.children.delete(child));
    return child;
  }

  /** Runs a program to its end, whatever its exit status. */
  async attempt(command: readonly string[], options: RunOptions = {}): Promise<Finished> {
    const child = this.spawn(command, options);
    // A program may end without reading its input; its status says what happened.
    child.stdin.on('error', () => undefined).end(options.input);
    const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    return { status: child.exitCode, stdout, stderr };
  }

  /** Runs a program that must succeed, and returns its output. */
  async run(command: readonly string[], options: RunOptions = {}): Promise<string> {
    const { status, stdout, stderr } = await this.attempt(command, options);
    if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr || stdout}`);
    return stdout;
  }

  /** Runs `ip` commands, such as `route add default via 192.0.2.1`. */
  async ip(...commands: string[]): Promise<void> {
    await this.run(['ip', '-batch', '-'], { input: commands.join('\n') + '\n' });
  }

  /** Sets a value under `/proc/sys/net`, such as `ipv4/ip_forward`. */
  async sysctl(key: string, value: string): Promise<void> {
    await this.run(['tee', `/proc/sys/net/${key}`], { input: value });
  }

  async close(): Promise<void> {
    const running = [...this.children, this.holder].filter((child) => child.exitCode === null && !child.signalCode);
    for (const child of running) child.kill('SIGKILL');
    await Promise.all(running.map((child) => once(child, 'exit')));
  }
}

/** Joins two hosts with a veth pair and brings both ends up. */
export async function cable(one: CableEnd, other: CableEnd): Promise<void> {
  await one[0].ip(`link add ${one[1]} type veth peer name ${other[1]} netns ${other[0].pid}`);
  for (const [host, device, ...addresses] of [one, other]) {
    const assign = addresses.map(
      (address) => `address add ${address} dev ${device}${address.includes(':') ? ' nodad' : ''}`,
    );
    await host.ip(...assign, `link set ${device} up`);
  }
}
