import type { Connection } from '../transport/connection.js';
import { dialectOf, errorIn, type Dialect } from './commands.js';
import { Terminal, type Answerer } from './terminal.js';

const SLOW_MS = 180_000;

/** `revert`: IOS goes back to an archived configuration. `reload`: the device restarts with its saved one. */
export type Timer = 'revert' | 'reload';

/** A privileged session, and the commands that keep a change safe. */
export class CiscoSession {
  private constructor(
    readonly terminal: Terminal,
    readonly dialect: Dialect,
    /** How long the device takes over a command that does nothing. */
    readonly roundTripMs: number,
  ) {}

  static async open(connection: Connection, enablePassword = ''): Promise<CiscoSession> {
    const terminal = new Terminal(await connection.terminal());
    await terminal.begin();
    if (terminal.prompt.endsWith('>')) {
      const refused = new Error(
        enablePassword
          ? '`enable` does not accept the password'
          : '`enable` needs a password: give --become-password-file',
      );
      let asked = 0;
      await terminal.send('enable', (question) => {
        if (asked++ > 0) throw refused;
        return /password/i.test(question) ? `${enablePassword}\n` : undefined;
      });
      if (!terminal.prompt.endsWith('#')) throw refused;
    }
    const dialect = dialectOf(await terminal.send('show version'));
    if (!dialect) throw new Error('it is neither IOS nor an ASA, PIX or FWSM');
    const started = performance.now();
    for (const command of dialect.setUp) await terminal.send(command);
    return new CiscoSession(terminal, dialect, (performance.now() - started) / dialect.setUp.length);
  }

  /** A command that must succeed. */
  async run(command: string, answer?: Answerer): Promise<string> {
    const said = await this.terminal.send(command, answer, SLOW_MS);
    const error = errorIn(said);
    if (error) throw new Error(`\`${command}\` failed: ${error}`);
    return said;
  }

  async save(): Promise<void> {
    const said = await this.run('write memory', (question) => (/\[confirm\]/.test(question) ? '\n' : undefined));
    if (!said.includes('[OK]')) throw new Error('`write memory` did not say that it saved the configuration');
  }

  async isTicking(timer: Timer): Promise<boolean> {
    if (timer === 'reload')
      return /^[ \t]*Reload scheduled|^[ \t]*Shutdown (scheduled|in)/im.test(await this.run('show reload'));
    return (
      this.dialect.name === 'IOS' &&
      /^[ \t]*Timer (type|value)/im.test(await this.terminal.send('show archive config rollback timer'))
    );
  }

  /** Only an IOS that has a configuration archive can go back without a restart. */
  async chooseTimer(): Promise<Timer> {
    if (this.dialect.name !== 'IOS') return 'reload';
    const canRevert =
      /next archive file will be named/i.test(await this.terminal.send('show archive')) &&
      !/Invalid input/i.test(await this.terminal.send('show archive config rollback timer'));
    return canRevert ? 'revert' : 'reload';
  }

  /** Starts the timer, and makes sure of it. */
  async arm(timer: Timer, minutes: number): Promise<void> {
    if (timer === 'revert') {
      await this.run(`configure terminal revert timer ${minutes}`);
      await this.run('end');
    } else {
      // The restart must bring back what runs now, and not something older.
      await this.save();
      await this.run(`reload in ${minutes}`, (question) =>
        /Save\?/.test(question) ? 'n\n' : /\[confirm\]/.test(question) ? '\n' : undefined,
      );
    }
    if (!(await this.isTicking(timer))) throw new Error('the device did not start its rollback timer');
  }

  async disarm(timer: Timer): Promise<void> {
    if (await this.isTicking(timer)) await this.run(timer === 'revert' ? 'configure confirm' : 'reload cancel');
    if (await this.isTicking(timer)) throw new Error('the device did not stop its rollback timer');
  }

  /** A new ASA asks whether it may report to its maker, and "ask later" changes nothing. */
  async configure(): Promise<void> {
    await this.run('configure terminal', (question) => (/\[A\]sk later/i.test(question) ? 'A\n' : undefined));
  }

  async leaveConfiguration(): Promise<void> {
    if (this.terminal.prompt.includes('(')) await this.run('end');
  }
}
