import { isIPv6 } from 'node:net';
import { z } from 'zod';
import { firewallName } from './common.js';

const secret = z
  .string()
  .min(1)
  .max(1000)
  .regex(/^\P{Cc}*$/u, 'expected one line');

const hostKey = z
  .string()
  .regex(/^([\w@.-]{1,64} )?SHA256:[\w+/]{43}$/, 'expected SHA256:… as `ssh-keygen -l` prints it')
  .describe('A SHA-256 fingerprint. The type of the key and a space may come before it.');

const place = z.strictObject({
  host: z.string().refine((text) => isIPv6(text) || /^\w[\w.-]{0,252}$/.test(text), 'expected a name or an address'),
  port: z.int().min(1).max(65_535).default(22),
  user: z.string().regex(/^[^\s\p{Cc}]{1,100}$/u, 'expected a user name'),
  hostKeys: z.array(hostKey).max(32).default([]).describe('The host must show one of these.'),
});

const login = place.extend({
  privateKey: z.string().min(1).max(65_536).optional().describe("In place of the controller's own key."),
  passphrase: secret.optional(),
  password: secret.optional(),
  useAgent: z.boolean().default(false).describe("Use the ssh-agent that the controller's SSH_AUTH_SOCK names."),
});
export type SshLogin = z.output<typeof login>;

const device = z.enum(['unix', 'cisco']);
const become = z.enum(['none', 'sudo', 'doas']);
export type Become = z.output<typeof become>;

const habits = {
  legacyAlgorithms: z.boolean().default(false).describe('Also offer SHA-1 key exchange, CBC ciphers and DSA.'),
  allowScripts: z.boolean().default(false),
  confirmWithinSeconds: z.int().min(1).max(3600).default(60),
  checkSeconds: z.int().min(1).max(86_400).default(60),
};

export const sshHostRequest = login.extend({
  firewall: firewallName,
  jump: login.optional(),
  device: device.optional().describe("By default, what its SSH server's greeting says."),
  become: become.optional().describe('How to become root. By default sudo, unless the user is root.'),
  becomePassword: secret.optional().describe('For sudo, or for `enable`.'),
  ...habits,
});
export type SshHostRequest = z.output<typeof sshHostRequest>;

const placeView = z.object({
  ...place.shape,
  authentication: z.array(z.enum(['controller-key', 'key', 'agent', 'password'])),
});

export const sshHostView = placeView.extend({
  firewall: z.string(),
  jump: placeView.nullable(),
  device,
  become,
  ...habits,
});
export type SshHostView = z.output<typeof sshHostView>;

export const hostKeyRequest = z.strictObject({
  hostKey: hostKey.optional(),
  jumpHostKey: hostKey.optional(),
});
export type HostKeyRequest = z.output<typeof hostKeyRequest>;

export const sshKeyView = z.object({ publicKey: z.string().describe('A line for `authorized_keys`.') });
export type SshKeyView = z.output<typeof sshKeyView>;
