import { execFileSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { expect, test } from 'vitest';
import { agentProgram } from '../../agent/commands/program.js';
import { duration } from '../../agent/terminal/arguments.js';
import { completions } from '../../agent/terminal/completion.js';
import { duration as wholeDuration } from '../../cli/commands/fleet/arguments.js';
import { glacisProgram } from '../../cli/commands/program.js';
import { TARGET_CHOICES } from '../../cli/commands/target-option.js';
import { TARGET_NAMES } from '../../compiler/index.js';
import { attempt } from '../deploy/support/run.js';
import { scratch } from '../support/scratch.js';

function commandsOf(parent: Command): Command[] {
  const visible = parent.createHelp().visibleCommands(parent);
  return visible.filter((it) => it.name() !== 'help').flatMap((it) => [it, ...commandsOf(it)]);
}

/** The program's arguments in a line of shell, with no expansion. */
function argumentsIn(line: string, name: string) {
  const own = line.slice(line.indexOf(`${name} `) + name.length).replace(/<\(.*?\)/g, 'file');
  return own.split(/ [<>|] |\)/)[0].match(/"[^"]*"|\S+/g)!;
}

test.each([glacisProgram, agentProgram])('every command of %o has examples, which it accepts', async (make) => {
  for (const command of commandsOf(make())) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    const examples = /^Examples?:\n((?: .*\n)+)/m.exec(help)?.[1].trim().split('\n');
    expect(examples, `${command.name()} needs an entry in its program's guide`).toBeDefined();
    for (const line of examples!) {
      const program = make();
      const ran: string[] = [];
      for (const each of commandsOf(program).filter((it) => it.commands.length === 0))
        each.action(() => void ran.push(each.name(), each.parent!.name()));
      await program.parseAsync(argumentsIn(line, program.name()), { from: 'user' });
      expect(ran, line).toContain(command.name());
    }
  }
});

test.each([
  ['rollb', 'rollback'],
  ['rollout ab', 'abort'],
  ['help comp', 'compile completion'],
  ['compile p.yaml --ver', '--verify'],
  ['compile --target nf', 'nftables'],
  ['convert --to = y', 'yaml'],
  ['init --name x g', 'gateway'],
  ['init server ', ''],
  ['compile --out ', ''],
  ['check status', ''],
])('"%s" completes to "%s"', (typed, offered) => {
  expect(completions(glacisProgram(), typed.split(' ')).join(' ')).toBe(offered);
});

test('the help lists the targets that there are', () => {
  expect(TARGET_CHOICES.toSorted()).toEqual(TARGET_NAMES.toSorted());
});

test('a time is read alike by both programs, in every form that either has taken', () => {
  const forms = ['90', ' 15M ', '1.5h', '1.1h', '1w', '000000000007d'];
  expect(forms.map(duration)).toEqual([90, 900, 5400, 3960, 604_800, 604_800]);
  expect(forms.map(wholeDuration)).toEqual(forms.map(duration));
  expect(['250ms', '0.5'].map(duration)).toEqual([0.25, 0.5]);
  for (const text of ['', '0', '-1', '1y', '1e3']) expect(() => duration(text)).toThrow('Write a time');
  for (const text of ['250ms', '4000d']) expect(() => wholeDuration(text)).toThrow('whole number of seconds');
});

/** Runs bash in a folder with a policy whose second rule is shadowed, and with `glacis` on the PATH. */
function shell(script: string) {
  const cwd = scratch();
  symlinkSync(resolve('dist/glacis.js'), join(cwd, 'glacis'));
  const rules = '[{ deny: any }, { name: "a\\u009b\\u202eb", accept: ssh }]';
  writeFileSync(join(cwd, 'p.yaml'), `glacis: 1\nfirewalls: { web: { rules: ${rules} } }`);
  return attempt('bash', ['--norc', '-c', script], { cwd, env: { PATH: `${cwd}:${process.env.PATH}`, TERM: 'xterm' } });
}

test('a closed pipe changes no exit status, and a full disk is an error', async () => {
  const closed = 'exec 3> >(true); wait $!; glacis check p.yaml >&3; echo $?; glacis check none >&3 2>&3; echo $?';
  expect(await shell(closed)).toMatchObject({ stdout: '1\n2\n', stderr: '' });
  expect(await shell('glacis init --out - >/dev/full')).toMatchObject({
    status: 2,
    stderr: 'glacis: error: cannot write the output: no space left on device\n',
  });
});

test('a policy may be piped in, but not without end, and JSON holds nothing for a terminal to act on', async () => {
  const { stdout } = await shell(
    'cat p.yaml | glacis trace - --src 192.0.2.1 --dst 192.0.2.2 --dport 22 --json; glacis check p.yaml --json',
  );
  expect(stdout).toContain('"verdict"');
  expect(stdout).toContain('a\\u009b\\u202eb');
  expect(stdout).not.toMatch(/[\u009b\u202e]/);
  expect((await shell('yes | glacis check -')).stderr).toBe('-:1: error: cannot read the policy: it is over 64 MiB\n');
});

test('errors say what is wrong and what to do', async () => {
  const script = `glacis rollout statsu; glacis block example.com; glacis table .; glacis check p.yaml --target nft
    echo 'table inet filter {' | glacis import -`;
  expect((await shell(script)).stderr.split('\n')).toEqual([
    expect.stringContaining('no command "rollout statsu": choose from list, start,'),
    expect.stringMatching(/'example.com' is invalid.*Write an address/),
    'Add --help to see the options and examples.',
    'glacis: error: illegal operation on a directory',
    expect.stringContaining('warning: "nft" is none of the targets'),
    expect.stringContaining('this is an nftables ruleset'),
    '',
  ]);
});

test('on a terminal, progress is shown and then erased', async () => {
  const { stdout } = await shell('script -qec "glacis check p.yaml" /dev/null');
  expect(stdout).toContain('Checking web\r\x1b[K');
  expect(stdout.split('\r\x1b[K').at(-1)).toContain('shadowed');
});

test('bash completes through the script', async () => {
  const press =
    'source <(glacis completion bash); COMP_WORDS=(glacis token cr); COMP_CWORD=2; _glacis; echo $COMPREPLY';
  expect((await shell(press)).stdout).toBe('create\n');
  expect(execFileSync('dist/glacis-agent.cjs', ['complete-words', '--', 'status', '--c']).toString()).toBe(
    '--counters\n',
  );
});
