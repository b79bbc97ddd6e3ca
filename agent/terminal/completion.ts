// Each shell's script asks the program itself, so that completion is never out of date.
import { Argument, type Command, type Option } from 'commander';
import { subcommand } from './help.js';

const ASK = 'complete-words';

/** Where the program offers nothing, each falls back on the names of files. */
const SCRIPTS = {
  bash: (name: string, fn: string) => `${fn}() {
  mapfile -t COMPREPLY < <(${name} ${ASK} -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F ${fn} ${name}`,
  zsh: (name: string, fn: string) => `${fn}() {
  local -a found=(\${(f)"$(${name} ${ASK} -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -- $found; else _files; fi
}
compdef ${fn} ${name}`,
  fish: (name: string, fn: string) => `function ${fn}
  set -l current (commandline -ct)
  set -l found (${name} ${ASK} -- (commandline -opc)[2..-1] "$current" 2>/dev/null)
  if set -q found[1]; printf '%s\\n' $found; else; __fish_complete_path "$current"; end
end
complete -c ${name} -f -a '(${fn})'`,
};

export function addCompletion(program: Command): void {
  program
    .command('completion')
    .description('print the script that makes Tab complete commands and options')
    .addArgument(new Argument('<shell>', 'your shell').choices(Object.keys(SCRIPTS)))
    .action((shell: keyof typeof SCRIPTS) =>
      console.log(SCRIPTS[shell](program.name(), `_${program.name().replaceAll('-', '_')}`)),
    );
  program.command(`${ASK} [words...]`, { hidden: true }).action((words: string[]) => {
    for (const word of completions(program, words)) console.log(word);
  });
}

/** What the last of these words may become. They are those after the program's name. */
export function completions(program: Command, words: readonly string[]): string[] {
  const current = words.at(-1) ?? '';
  let [command, operands] = [program, 0];
  let awaitingValue: Option | undefined;
  // Bash makes three words of --option=value.
  for (const word of words.slice(0, -1).filter((it) => it !== '=')) {
    const child = operands === 0 ? subcommand(command, word) : undefined;
    if (awaitingValue) awaitingValue = undefined;
    else if (word.startsWith('-'))
      awaitingValue = command.options.find(({ long, short, required }) => required && [long, short].includes(word));
    else if (child) command = child;
    else if (word !== 'help' || command.commands.length === 0) operands++;
  }
  const help = command.createHelp();
  const candidates = (): readonly string[] | undefined => {
    if (awaitingValue) return awaitingValue.argChoices;
    if (current.startsWith('-')) return help.visibleOptions(command).flatMap(({ long }) => long ?? []);
    if (command.commands.length > 0 && operands === 0) return help.visibleCommands(command).map((it) => it.name());
    return command.registeredArguments[operands]?.argChoices;
  };
  return (candidates() ?? []).filter((candidate) => candidate.startsWith(current));
}
