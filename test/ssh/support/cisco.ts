import { once } from 'node:events';
import { generateKeyPairSync } from 'node:crypto';
import ssh2 from 'ssh2';
import { onTestFinished } from 'vitest';
import { pinOf } from '../../../controller/ssh/transport/host-keys.js';

export const [LOGIN_PASSWORD, ENABLE_PASSWORD] = ['l0gin-secret', 'en@ble-secret'];
const HOST_KEY = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ type: 'sec1', format: 'pem' });

const SUB_MODE =
  /^(interface|object-group|object|ip access-list|ipv6 access-list \S+$|time-range|line|policy-map|class-map) ?/;
const BANNER = '\r\nAuthorised use only\r\n#####\r\nlooks-like-a-prompt#\r\n';

/**
 * A SCRIPTED Cisco device behind a real SSH server. It has the prompts, questions, modes and timers of IOS or an ASA, and
 * keeps the lines that it is given. It does not know their grammar, and filters nothing.
 */
export class ScriptedCisco {
  readonly hostKey = pinOf(ssh2.utils.parseKey(HOST_KEY).getPublicSSH());
  port = 0;
  /** Each block's lines, by its heading. A line outside any block is a heading too. */
  running = new Map<string, string[]>([['hostname device', []]]);
  startup = new Map<string, string[]>();
  timer?: { kind: 'reload' | 'revert'; snapshot };
  reloads = 0;
  /** Every command, with the number of its connection. */
  readonly heard: [number, string][] = [];
  /** Lines that were entered with no timer running. */
  readonly unguarded: string[] = [];
  rejects?: RegExp;
  /** While the configuration holds such a line, no new connection gets in. */
  locksOut?: RegExp;
  /** The device says no more in a session once it has taken such a line. */
  hangsAt?: RegExp;
  turnedAway = 0;
  private readonly clients = new Set();
  private connections = 0;

  constructor(
    readonly kind: 'ios' | 'asa',
    readonly hasArchive = false,
  ) {}

  get text() {
    return [...this.running].flat(2).join('\n');
  }

  get isSaved() {
    return this.text === [...this.startup].flat(2).join('\n');
  }

  async listen(algorithms?) {
    const server = new ssh2.Server({ hostKeys: [HOST_KEY], ident: 'Cisco-1.25', algorithms }, (client) => {
      client.on('error', () => undefined).on('close', () => this.clients.delete(client));
      if (this.locksOut?.test(this.text)) {
        this.turnedAway++;
        return client.end();
      }
      client.setNoDelay(true);
      const number = ++this.connections;
      this.clients.add(client);
      client.on('authentication', (it) => {
        // IOS asks for the password interactively.
        if (this.kind === 'asa' && it.method === 'password' && it.password === LOGIN_PASSWORD) it.accept();
        else if (this.kind === 'ios' && it.method === 'keyboard-interactive')
          it.prompt({ prompt: 'Password: ', echo: false }, ([given]) =>
            given === LOGIN_PASSWORD ? it.accept() : it.reject(),
          );
        else it.reject();
      });
      client.on('session', (accept) =>
        accept()
          .on('pty', (agree) => agree())
          .on('shell', (open) => void this.converse(open(), number)),
      );
    });
    server.listen(0, '127.0.0.1');
    await once(server, 'listening');
    this.port = server.address().port;
    onTestFinished(() => {
      this.hangUp();
      server.close();
    });
    return this;
  }

  hangUp() {
    for (const client of this.clients) client.end();
  }

  /** The timer goes off. */
  expire() {
    const { kind, snapshot } = this.timer!;
    this.running = structuredClone(kind === 'revert' ? snapshot : this.startup);
    this.timer = undefined;
    if (kind === 'revert') return;
    this.reloads++;
    this.hangUp();
  }

  private async converse(channel, number: number) {
    const isAsa = this.kind === 'asa';
    const keys = (async function* () {
      for await (const chunk of channel) yield* String(chunk);
    })();
    const say = (text: string) => channel.write(text.replaceAll(/\r?\n/g, '\r\n'));
    const key = async () => (await keys.next()).value ?? new Promise(() => undefined);
    const read = async (prompt: string, echo = (typed: string) => typed) => {
      say(prompt);
      let line = '';
      for (let char; (char = await key()) !== '\n';) line += char;
      say(`${echo(line)}\n`);
      return line;
    };
    const invalid = `        ^\n${isAsa ? 'ERROR: ' : ''}% Invalid input detected at '^' marker.\n\n`;
    let [mode, block, isPaged] = ['user', '', true];

    const configure = (line: string) => {
      if (line === 'end' || line === 'exit')
        return void ([mode, block] = [line === 'exit' && block ? mode : 'exec', '']);
      if (this.rejects?.test(line)) return `${line}\n${invalid}`;
      if (!this.timer) this.unguarded.push(line);
      if (isAsa && line.startsWith('route ') && this.running.has(line)) return 'ERROR: Route already exists\n';
      const [, cleared] = /^(?:no|clear configure) (.*)/.exec(line) ?? [];
      if (SUB_MODE.test(line)) this.running.set((block = line), this.running.get(line) ?? []);
      else if (block) {
        const replaced = (it: string) =>
          it === line || (it.startsWith('description ') && line.startsWith('description '));
        this.running.set(block, [...this.running.get(block)!.filter((it) => !replaced(it)), line]);
      } else if (!cleared) this.running.set(line, []);
      else
        for (const heading of this.running.keys())
          if (`${heading} `.startsWith(`${cleared} `)) this.running.delete(heading);
      if (line.startsWith('access-group')) return 'WARNING: this is only a warning\nINFO: and this a note\n';
      if (line.startsWith('ip access-group')) return '*Mar  1 00:00:01: %SYS-5-CONFIG_I: Configured from console\n';
    };

    const execute = async (line: string) => {
      if (line === 'enable') {
        for (let tries = 0; tries < 3 && mode === 'user'; tries++) {
          const given = await read('Password: ', (typed) => (isAsa ? '*'.repeat(typed.length) : ''));
          if (given === ENABLE_PASSWORD) mode = 'exec';
        }
        return mode === 'user' ? '% Bad secrets\n' : '';
      }
      if (mode === 'user') return invalid;
      if (line === 'show version') {
        say(
          isAsa
            ? '\nCisco Adaptive Security Appliance Software Version 9.8(2)\n'
            : 'Cisco IOS Software, Version 15.2(4)M\n',
        );
        if (isPaged) say(isAsa ? '<--- More --->' : ' --More-- ');
        if (isPaged) await key();
        return `${isAsa ? '\r              \r' : '\b\b\b\b\b\b\b\b\b         \b\b\b\b\b\b\b\b\b'}Configuration register is 0x1\n`;
      }
      if (isAsa ? line === 'terminal pager 0' : /^terminal (length 0|width \d+)$/.test(line))
        return void (isPaged = false);
      if (line === 'configure terminal') return void (mode = 'config');
      if (line === 'write memory') {
        this.startup = structuredClone(this.running);
        return 'Building configuration...\n[OK]\n';
      }
      if (line === 'show reload')
        return this.timer?.kind === 'reload' ? 'Reload scheduled in 2 minutes\n' : 'No reload is scheduled.\n';
      if (line === 'reload cancel') {
        this.timer = undefined;
        return '\n***\n*** --- SHUTDOWN ABORTED ---\n***\n';
      }
      if (/^reload in \d+$/.test(line)) {
        if (!this.isSaved)
          await read(isAsa ? 'System config has been modified. Save? [Y]es/[N]o: ' : 'Save? [yes/no]: ');
        await read('Proceed with reload? [confirm]');
        return void (this.timer = { kind: 'reload' });
      }
      const [, wanted] = /^show running-config \| include (.*)/.exec(line) ?? [];
      if (wanted)
        return this.text
          .split('\n')
          .flatMap((it) => (it.includes(wanted) ? ` ${it}\n` : []))
          .join('');
      if (line === (isAsa ? 'show ssh sessions' : 'show users'))
        return isAsa
          ? '0 192.0.2.200 2.0 IN aes256-ctr SessionStarted admin\n'
          : '   1 vty 0 x idle 198.51.100.1\n*  2 vty 1 admin idle 00:00:00 192.0.2.200\n';
      if (isAsa) return invalid;
      if (line === 'show archive')
        return this.hasArchive ? 'The next archive file will be named flash:a-1\n' : ' Archive feature not enabled\n';
      if (line === 'show archive config rollback timer')
        return this.timer?.kind === 'revert'
          ? 'Timer type: absolute timer\nTimer value: 2 min\n'
          : '%No Rollback Confirmed Change pending\n';
      if (/^configure terminal revert timer \d+$/.test(line) && this.hasArchive) {
        [mode, this.timer] = ['config', { kind: 'revert', snapshot: structuredClone(this.running) }];
        return 'Rollback Confirmed Change: Backing up current running config to flash:a-1\n';
      }
      if (this.timer?.kind !== 'revert') return invalid;
      if (line === 'configure confirm') return void (this.timer = undefined);
      return line === 'configure revert now' ? this.expire() : invalid;
    };

    say(BANNER);
    for (;;) {
      const place = mode === 'config' ? `(config${block ? '-sub' : ''})` : '';
      const starred = (typed: string) => (isAsa ? typed.replace(/(?<=community ).*/, '*****') : typed);
      const line = (await read(`device${place}${mode === 'user' ? '>' : '#'}${isAsa ? ' ' : ''}`, starred)).trim();
      if (line === '' || line.startsWith('!')) continue;
      this.heard.push([number, line]);
      say((mode === 'config' ? configure(line) : await execute(line)) ?? '');
      if (this.hangsAt?.test(line)) return;
    }
  }
}
