import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellWord } from '../../compiler/formats/shell.js';
import { print, printAll, styled, table, type Cell } from '../commands/fleet/output.js';
import { AGENT, GLACIS, PROBE } from './fleet.js';
import { ADDRESS, FIREWALLS, HOSTS } from './network.js';
import type { Stage } from './stage.js';
import { BLOCKLIST, POLICY, PUSH } from './story.js';

function quote(...words: string[]): string {
  return words.map(shellWord).join(' ');
}

/** Writes small scripts that reach into the namespaces from any terminal. */
function writeScripts({ fleet, hosts }: Stage): void {
  const on = quote(join(fleet.dir, 'on'));
  const scripts = {
    on: [
      'case "$1" in',
      ...HOSTS.map((name) => `  ${name}) pid=${hosts[name].pid} ;;`),
      `  *) echo "Usage: ./on HOST [COMMAND...], where HOST is one of: ${HOSTS.join(' ')}" >&2; exit 2 ;;`,
      'esac',
      'shift',
      '[ $# -gt 0 ] || set -- "${SHELL:-sh}"',
      'export PATH="$PATH:/usr/sbin:/sbin"',
      'user=',
      '[ "$(readlink /proc/$pid/ns/user)" = "$(readlink /proc/$$/ns/user)" ] || user="--user --preserve-credentials"',
      'exec nsenter --target $pid $user --net "$@"',
    ],
    glacis: [
      'unset GLACIS_URL GLACIS_TOKEN GLACIS_TOKEN_FILE GLACIS_CA',
      `export GLACIS_DATA_DIR=${quote(fleet.dataDir)}`,
      `exec ${on} controller ${quote(...GLACIS)} "$@"`,
    ],
    agent: [
      `case "$1" in ${FIREWALLS.join('|')}) ;; *) echo "Usage: ./agent ${FIREWALLS.join('|')} COMMAND..." >&2; exit 2 ;; esac`,
      'firewall=$1; shift',
      `exec ${on} "$firewall" ${quote(...AGENT)} "$@" --state-dir ${quote(fleet.stateDir(''))}/"$firewall"`,
    ],
    connect: ['host=$1; [ $# -eq 0 ] || shift', `exec ${on} "$host" ${quote(...PROBE)} connect "$@"`],
  };
  for (const [name, lines] of Object.entries(scripts)) {
    writeFileSync(join(fleet.dir, name), ['#!/bin/sh', ...lines, ''].join('\n'), { mode: 0o700 });
  }
}

export function inviteToExplore(stage: Stage): void {
  writeScripts(stage);
  const suggestions: [command: string, effect: string][] = [
    [`cd ${quote(stage.fleet.dir)}`, ''],
    ['./glacis status', 'the fleet; add a name for one firewall'],
    ['./glacis counters edge', 'packets and bytes for each rule'],
    [`./connect laptop ${ADDRESS.edgeWan} 80`, 'one connection, from any host'],
    [`sed -i /${ADDRESS.visitor}/d ${BLOCKLIST}`, 'forgive the visitor ...'],
    [`./connect visitor ${ADDRESS.edgeWan} 80`, '... who is back at once'],
    [`./glacis ${PUSH.join(' ')}`, `after you edit ${POLICY}`],
    ['./on edge nft list ruleset', 'the rules in the kernel'],
    ['./on shop nft flush ruleset', 'the agent repairs it, and status says so'],
    ['./agent edge status', "an agent's own view"],
    ['tail logs/controller.log', 'each agent has a log there too'],
  ];
  print('', styled('bold', `The fleet is still running. Explore it from another terminal, as the same user:`), '');
  printAll(
    table(
      suggestions.map(([command, effect]): Cell[] => [
        { text: command, style: 'cyan' },
        { text: effect && `# ${effect}`, style: 'dim' },
      ]),
      '   ',
    ),
  );
  print('', 'Press Ctrl-C here to stop. That removes the hosts and the folder.');
}
