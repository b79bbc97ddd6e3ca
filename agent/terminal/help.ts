import type { Command } from 'commander';

/** Under each heading of the help: commands, such as `rollout abort`, with examples that leave out the program's name. */
export type Guide = Readonly<Record<string, Readonly<Record<string, readonly string[]>>>>;

export function addGuide(program: Command, guide: Guide): void {
  const order: Command[] = [];
  for (const [heading, commands] of Object.entries(guide)) {
    for (const [path, lines] of Object.entries(commands)) {
      const command = path.split(' ').reduce<Command | undefined>((it, name) => it && subcommand(it, name), program);
      if (!command) throw new Error(`the help has examples of "${path}", which is no command`);
      if (command.parent === program) order.push(command.helpGroup(heading));
      const shown = lines.map((line) => `  ${line.includes(`${program.name()} `) ? '' : `${program.name()} `}${line}`);
      command.addHelpText('after', `\n${shown.length > 1 ? 'Examples' : 'Example'}:\n${shown.join('\n')}`);
    }
  }
  program.commandsGroup(Object.keys(guide).at(-1)!).helpCommand(true);
  // Commander lists headings and commands in the order in which they were added.
  const rank = (command: Command): number => (order.includes(command) ? order.indexOf(command) : order.length);
  (program.commands as Command[]).sort((a, b) => rank(a) - rank(b));
}

export function subcommand(parent: Command, name: string): Command | undefined {
  return parent.commands.find((command) => command.name() === name || command.aliases().includes(name));
}
