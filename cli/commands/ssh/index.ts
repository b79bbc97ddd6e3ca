// Declares the commands that use SSH. Their code is loaded only when one of them runs.
import { Option, type Command } from 'commander';
import { collect, duration } from '../fleet/arguments.js';
import type { ClientOptions } from '../fleet/connection.js';
import { client } from '../fleet/options.js';
import type { BootstrapFlags } from './bootstrap.js';
import type { AddFlags } from './hosts.js';

const hosts = (): Promise<typeof import('./hosts.js')> => import('./hosts.js');

function login(command: Command): Command {
  return command
    .argument('<firewall>', 'its name in the policy')
    .argument('<destination>', '[USER@]HOST[:PORT]; the user is root unless given')
    .optionsGroup('SSH (for a file that holds a secret, - asks for it, or reads a line of standard input):')
    .option('--host-key <fingerprint>', 'SHA256:…, as `ssh-keygen -l` prints it; may be repeated', collect)
    .option('--known-hosts <file>', 'where else host keys are (default: ~/.ssh/known_hosts)')
    .option('-i, --identity <file>', 'a private key')
    .option('--passphrase-file <file>', 'for that key')
    .option('--password-file <file>', 'to log in')
    .addOption(
      new Option('--become <tool>', 'how to become root (default: sudo, unless the user is root)').choices([
        'sudo',
        'doas',
        'none',
      ]),
    )
    .option('--become-password-file <file>', 'for sudo, or for `enable`')
    .option('-J, --jump <destination>', 'a host to go through')
    .option('--jump-host-key <fingerprint>', 'as --host-key', collect)
    .option('--jump-identity <file>', 'default: the same key')
    .option('--jump-passphrase-file <file>', 'for that key')
    .option('--jump-password-file <file>', 'to log in there')
    .option('--legacy-algorithms', 'also offer SHA-1, CBC ciphers and DSA, for an old device');
}

export function addSshCommands(program: Command): void {
  const bootstrap = program
    .command('bootstrap')
    .description('install, enrol and start the agent on a host that has Node, over SSH')
    .option('--address <host[:port]>', 'how this agent reaches the controller; may be repeated', collect)
    .option('--node <path>', "the host's Node, if it is not on root's PATH")
    .option('--agent-options <flags>', 'for `glacis-agent run`, such as "--protect 192.0.2.0/24"');
  login(client(bootstrap)).action(async (firewall: string, destination: string, flags: BootstrapFlags) =>
    (await import('./bootstrap.js')).bootstrap(firewall, destination, flags),
  );

  const ssh = program.command('ssh').description('manage firewalls that have no agent, over SSH');
  client(ssh.command('list', { isDefault: true }).description('how each is reached')).action(
    async (flags: ClientOptions) => (await hosts()).list(flags),
  );
  client(ssh.command('key').description("print the controller's public key, for authorized_keys")).action(
    async (flags: ClientOptions) => (await hosts()).key(flags),
  );
  const add = ssh
    .command('add')
    .description('have the controller log in to a firewall, and from then on push its rules to it')
    .addOption(new Option('--device <kind>', "default: what its SSH server's greeting says").choices(['unix', 'cisco']))
    .option('--use-agent', "log in with the controller's ssh-agent, in place of its own key")
    .option('--allow-scripts', "run the policy's scripts")
    .option('--confirm-within <time>', 'after which the device undoes new rules (default: 60s)', duration)
    .option('--check-interval <time>', 'how often to visit it (default: 60s)', duration);
  login(client(add)).action(async (firewall: string, destination: string, flags: AddFlags) =>
    (await hosts()).add(firewall, destination, flags),
  );
  client(
    ssh
      .command('trust <firewall> <fingerprint>')
      .description('accept a new host key in place of the old')
      .option('--jump', "it is the jump host's"),
  ).action(async (firewall: string, fingerprint: string, flags: ClientOptions) =>
    (await hosts()).trust(firewall, fingerprint, flags),
  );
  client(ssh.command('remove <firewall>').description('stop pushing to it, and forget its secrets')).action(
    async (firewall: string, flags: ClientOptions) => (await hosts()).remove(firewall, flags),
  );
}
