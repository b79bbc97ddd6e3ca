import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { EnrolmentTokenView, FirewallView } from '../../../controller/api.js';
import { Connection } from '../../../controller/ssh/transport/connection.js';
import type { Login } from '../../../controller/ssh/transport/handshake.js';
import { faultOfKey, NEEDS_PASSPHRASE } from '../../../controller/ssh/transport/private-keys.js';
import { RootShell, ScriptError, usualBecome } from '../../../controller/ssh/transport/root-shell.js';
import { whileWaiting } from '../../progress.js';
import { ApiClient, firewallPath } from '../fleet/client.js';
import { printJson, say, tell } from '../fleet/output.js';
import { checkAgentOptions } from './agent-options.js';
import { enrol, installProgram, RETIRE_PUSHES, serviceFor, survey, type Service, type Survey } from './installation.js';
import { hinting, wayOf, withHostKeys, type LoginFlags, type Place } from './login.js';
import { isInteractive, readKey, readText } from './secrets.js';

const UPLOAD_MS = 600_000;
const START_MS = 30_000;
/** Longer than an agent takes to give up rules that cut it off. */
const SETTLE_MS = 100_000;
const TOKEN_SECONDS = 600;

export interface BootstrapFlags extends LoginFlags {
  readonly address?: string[];
  readonly node?: string;
  readonly agentOptions?: string;
}

type Installed = Service & Pick<Survey, 'isPushedTo'>;

export async function bootstrap(firewall: string, destination: string, flags: BootstrapFlags): Promise<void> {
  checkAgentOptions(flags.agentOptions);
  const client = new ApiClient(flags);
  const { role } = await client.get<{ role: string }>('/me');
  if (role !== 'admin') throw new Error('enrolling an agent needs a token with the admin role');

  const way = await wayOf(firewall, destination, flags);
  const keys = way.login.privateKey || way.login.password ? [] : await usualKeys(flags);
  const loginOf = (place: Place): Login => ({
    ...place,
    keys: place.privateKey ? [{ text: place.privateKey, passphrase: place.passphrase }] : keys,
    // A full ssh-agent could use up the tries that a host allows.
    agent: place.privateKey || place.password ? undefined : process.env.SSH_AUTH_SOCK,
  });
  const legacyAlgorithms = flags.legacyAlgorithms ?? false;
  const connection = await withHostKeys(way, ({ login, jump }) =>
    Connection.open({ login: loginOf(login), jump: jump && loginOf(jump), legacyAlgorithms }),
  ).catch(hinting(/accepts no key/, 'Give a key that it knows with --identity, or use --password-file -'));
  const shell = new RootShell(connection, flags.become ?? usualBecome(way.login.user), way.becomePassword);
  const installed = await install(shell, client, firewall, flags).finally(() => connection.close());
  conclude(await whileWaiting('Waiting for the agent', settled(client, firewall)), installed, flags);
}

/** Those that `ssh` would try. One with a passphrase is left to the ssh-agent, if there is one. */
async function usualKeys({ passphraseFile }: LoginFlags): Promise<Login['keys']> {
  const keys: Login['keys'][number][] = [];
  for (const path of ['id_ed25519', 'id_ecdsa', 'id_rsa'].map((name) => join(homedir(), '.ssh', name))) {
    const fault = existsSync(path) ? faultOfKey(readText(path)) : 'it is missing';
    const mayAsk = keys.length === 0 && (passphraseFile || (isInteractive() && !process.env.SSH_AUTH_SOCK));
    if (fault && !(fault === NEEDS_PASSPHRASE && mayAsk)) continue;
    const { privateKey, passphrase } = await readKey(path, passphraseFile);
    keys.push({ text: privateKey, passphrase });
  }
  return keys;
}

async function install(
  shell: RootShell,
  client: ApiClient,
  firewall: string,
  flags: BootstrapFlags,
): Promise<Installed> {
  const found = await survey(shell, flags.node);
  if (found.enrolledAs !== undefined && found.enrolledAs !== firewall)
    throw new Error(`that host is enrolled as ${found.enrolledAs}: run \`glacis-agent remove --forget\` there first`);
  tell(found.isPackaged ? "Using the agent from the host's own package." : 'Installing the agent.');
  await shell.run(installProgram(found), UPLOAD_MS);

  const request = { firewall, addresses: flags.address, expiresInSeconds: TOKEN_SECONDS };
  const made = await client.post<EnrolmentTokenView>('/enrolment-tokens', request);
  tell(`Enrolling it with the controller at ${made.addresses.join(', ')}.`);
  await shell
    .run(enrol(found, made.token), UPLOAD_MS)
    .catch(hinting(/cannot enrol/, 'The host must be able to connect to the controller: see --address'));
  if (made.replacesAgent && !found.enrolledAs && !found.isPushedTo)
    tell(`warning: ${firewall} was managed on another host, or before a reinstall. That access has now ended.`);

  const service = serviceFor(found, flags.agentOptions);
  tell('Starting it.');
  await shell.run(service.install);
  if (found.isPushedTo) await shell.run(RETIRE_PUSHES);
  // The agent's first rules may cut this connection. The controller knows whether it has started.
  await shell.run(service.start, START_MS).catch((error: unknown) => {
    if (error instanceof ScriptError) throw error;
  });
  return { ...service, isPushedTo: found.isPushedTo };
}

async function settled(client: ApiClient, firewall: string): Promise<FirewallView> {
  const started = performance.now();
  for (; ; await sleep(200)) {
    const view = await client.get<FirewallView>(firewallPath(firewall));
    const patience = view.agent?.lastSeenAt ? SETTLE_MS : START_MS;
    if (['in-sync', 'no-policy', 'refused'].includes(view.state) || performance.now() - started > patience) return view;
  }
}

function conclude(view: FirewallView, { logs, startsAtBoot, isPushedTo }: Installed, flags: BootstrapFlags): void {
  const { name, state, running, refusal } = view;
  if (!startsAtBoot) {
    const cure = 'have it run `glacis-agent restore` and then `glacis-agent run`';
    tell(`warning: the host has no service manager that is known here, so a reboot loses its rules: ${cure}.`);
  }
  if (isPushedTo && state !== 'in-sync')
    tell('warning: until the agent runs rules of its own, a reboot loses those that were pushed over SSH.');
  const outcomes: Partial<Record<FirewallView['state'], string>> = {
    'in-sync': `The agent of ${name} runs revision ${running?.revision}.`,
    'no-policy': `The agent of ${name} is connected, and waits for \`glacis push\`.`,
    refused: `The agent of ${name} is connected, but refused its rules: ${refusal?.reason}: ${refusal?.detail}`,
  };
  const outcome = outcomes[state];
  if (outcome === undefined)
    throw new Error(`the agent is installed and enrolled, but ${name} is ${state}: see ${logs}`);
  if (state === 'refused') process.exitCode = 1;
  if (flags.json) printJson(view);
  else say(outcome);
}
