// What the controller reads from hosts and devices over SSH.
import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { clientIn, markedIn, SHOW_MARK } from '../../controller/ssh/cisco/commands.js';
import { keepingServerSettings } from '../../controller/ssh/cisco/server-settings.js';
import { CiscoSession } from '../../controller/ssh/cisco/session.js';
import { UnexpectedQuestion } from '../../controller/ssh/cisco/terminal.js';
import { Unfit } from '../../controller/ssh/device.js';
import { UnixDevice } from '../../controller/ssh/unix/device.js';
import { assertNoNaN, refusing, type Parser } from './parser.js';

const NEXT = '\n@\n';
const PASSWORD = 'enable-secret';

/** Echoes what it is sent, and plays the next reply in pieces. It hangs up where a device would keep us waiting. */
class Playback extends EventEmitter {
  readonly exchanges: [lastSent: string, keys: string][] = [];
  private last = '';

  constructor(
    private readonly replies: string[],
    private readonly pieceLength: number,
  ) {
    super();
    void this.play('');
  }

  write(keys: string) {
    this.exchanges.push([this.last, keys]);
    void this.play(keys === `${PASSWORD}\n` ? '\n' : keys.trimStart());
  }

  private async play(echo: string) {
    const turn = this.exchanges.length;
    const bytes = Buffer.from((echo + (this.replies[turn] ?? '')).replaceAll('\n', '\r\n'));
    for (let at = 0; at < bytes.length; at += this.pieceLength) {
      await setImmediate();
      const piece = bytes.subarray(at, at + this.pieceLength);
      this.last = (this.last + piece.toString('latin1')).slice(-400);
      this.emit('data', piece);
    }
    await setImmediate();
    if (turn === this.exchanges.length) this.emit('close');
  }
}

async function tryCisco(input: string) {
  const device = new Playback(input.split(NEXT), input.length % 3 === 0 ? 7 + (input.length >> 6) : 32_768);
  try {
    const session = await CiscoSession.open({ terminal: async () => device }, PASSWORD);
    assertNoNaN([markedIn(await session.run(SHOW_MARK)), clientIn(await session.run(session.dialect.users))]);
    const lines = await keepingServerSettings(session, [{ number: 1, text: 'clear configure ssh' }]);
    await session.arm(await session.chooseTimer(), 2);
    for (const { text } of lines) await session.run(text);
  } finally {
    for (const [before, keys] of device.exchanges) {
      assert.match(keys, /^[ ->@-~]*\n?$/, 'what the device printed is typed back as keys');
      if (keys.includes(PASSWORD)) assert.match(before, /p.*a.*s.*s.*w.*o.*r.*d/is, 'the password is sent unasked');
    }
  }
}

const IOS = [
  ...['Keep out\nr1>', 'r1>', 'Password: ', 'r1#'],
  ...['Cisco IOS Software, Version 15.2\n --More-- ', '\b\b\b    \b\b\buptime is 1 day\nr1#', 'r1#', 'r1#'],
  ' remark glacis-release 0a1b 17 3 ff\n%SYS-5-CONFIG_I: Configured from console\nr1#',
  '    Line   User   Host(s)  Idle  Location\n*  2 vty 0  admin  idle  00:00:00 192.0.2.200\nr1#',
  ...['r1#', 'The next archive file will be named flash:a-1\nr1#', '%No Rollback Confirmed Change pending\nr1#'],
  ...['r1(config)#', 'r1#', 'Timer type: absolute timer\nTimer value: 2 min\nr1#', 'r1#'],
];
const ASA = [
  ...['Type help or "?" for a list.\nfw/a# ', 'fw/a# ', 'Cisco Adaptive Security Appliance Software 9.8\nfw/a# '],
  ...['fw/a# ', ' description glacis-release unfinished\nfw/a# ', 'SID Client IP\n0   192.0.2.200  2.0\nfw/a# '],
  ...['ssh version 2\nssh timeout 5\nssh 10.0.0.0 255.0.0.0 inside\nfw/a# ', 'Building configuration...\n[OK]\nfw/a# '],
  ...['Proceed with reload? [confirm]', 'fw/a# ', 'Shutdown scheduled for 12:00\nfw/a# '],
  ...['WARNING: a note\nfw/a# ', '\x1b[Kfw/a# ', 'fw/a# '],
];

async function tryHost(input: string) {
  const shell = { run: async () => input, ends: ['::ffff:192.0.2.200', '4711', '192.0.2.1', '22'] };
  const device = new UnixDevice(shell, {});
  assertNoNaN(await device.look());
  const slots = [
    { kind: 'networks', source: 'e*' },
    { kind: 'dns', source: 'db.example', families: [4, 6] },
  ];
  for (const slot of slots) await refusing(Unfit, () => device.read(slot, undefined))(input);
}

export const REMOTE: Record<string, Parser> = {
  cisco: { samples: [IOS.join(NEXT), ASA.join(NEXT)], attempt: refusing([Error, UnexpectedQuestion], tryCisco) },
  'ssh-host': {
    samples: [
      `system Linux web\ninterface 2: eth0    inet 192.0.2.1/24 scope global eth0\\   valid_lft forever\nformat 1
running r-0a1b nftables 17 3 ff\ntrial r-0a1c nftables 18 4 ff loaded\nrepaired\nproblem route-failed|route to ::/0|no way`,
      `system FreeBSD gw\ninterface em0: flags=8843<UP>\ninterface \tinet 192.0.2.1 netmask 0xffffff00
refused r-0a1c pf 18 4 ff apply-failed pfctl: syntax error`,
      '192.0.2.7       STREAM db.example\n::ffff:192.0.2.7 DGRAM\n2001:db8::7 db.example\n',
    ],
    attempt: refusing(Error, tryHost),
  },
};
