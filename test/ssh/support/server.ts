import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Namespace } from '../../../cli/demo/namespace.js';
import { Service } from '../../../cli/demo/service.js';
import { sweep } from '../../../cli/demo/sweep.js';

export const PASSWORD = 'correct horse $(battery) staple';

/** What a login or a push writes goes to memory that only this host sees. */
const DISK = `
  mount -t tmpfs none "$0"
  for folder in etc usr/local var/lib; do
    mkdir -p "$0/upper/$folder" "$0/work/$folder"
    mount -t overlay -o "lowerdir=/$folder,upperdir=$0/upper/$folder,workdir=$0/work/$folder" none "/$folder"
  done
  for folder in /run /var/log; do mount -t tmpfs -o mode=755 none $folder; done
  mkdir /run/sshd
  echo ready && exec cat`;

const ACCOUNTS = `
  mkdir -p /etc/homes/root /etc/keys /etc/sudoers.d
  sed -i 's|^root:.*|root:x:0:0::/etc/homes/root:/bin/sh|' /etc/passwd
  for user in deploy typist; do useradd -m -b /etc/homes -s /bin/sh -p '*' $user; done
  usermod -p '*' root
  echo "typist:$PASSWORD" | chpasswd -c SHA256 -s 1000
  printf 'deploy ALL=(ALL) NOPASSWD: ALL\\ntypist ALL=(ALL) ALL\\n' >/etc/sudoers.d/test
  echo "127.0.0.1 localhost $(uname -n)" >/etc/hosts
  rm -f /etc/resolv.conf && echo 'nameserver 127.0.0.1' >/etc/resolv.conf`;

export function makeKey(path: string, ...options: string[]) {
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-C', 'test', '-f', path, ...options]);
  return {
    path,
    text: readFileSync(path, 'utf8'),
    line: readFileSync(`${path}.pub`, 'utf8').trim(),
    fingerprint: execFileSync('ssh-keygen', ['-l', '-f', path], { encoding: 'utf8' }).split(' ')[1],
  };
}

/** A host with a network and a disk of its own, and OpenSSH. Its users are root, `deploy` and `typist`. */
export class Server {
  net!: Namespace;
  hostKeys;
  private sshd?: Service;
  private disk;
  private keysMade = 0;

  constructor(readonly dir: string) {}

  static async create(dir: string) {
    const server = new Server(dir);
    mkdirSync(join(dir, 'disk'), { recursive: true });
    server.disk = spawn('unshare', ['--mount', '--propagation', 'private', 'sh', '-ec', DISK, join(dir, 'disk')]);
    const [said] = await Promise.race([once(server.disk.stdout, 'data'), once(server.disk.stderr, 'data')]);
    if (String(said) !== 'ready\n') throw new Error(`cannot make a private disk: ${said}`);
    server.net = await Namespace.create();
    await server.sh(ACCOUNTS);
    server.newHostKeys();
    return server;
  }

  newHostKeys() {
    const stem = join(this.dir, `host${this.keysMade++}`);
    this.hostKeys = [makeKey(stem), makeKey(`${stem}-ecdsa`, '-t', 'ecdsa')];
  }

  get fingerprint() {
    return this.hostKeys[0].fingerprint;
  }

  get log() {
    return this.sshd!.log;
  }

  inside(...command: string[]) {
    return ['nsenter', '--target', String(this.disk.pid), '--mount', ...command];
  }

  sh(script: string, input?: string) {
    const PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';
    return this.net.run(this.inside('sh', '-ec', script), { input, env: { PATH, PASSWORD } });
  }

  write(path: string, text: string, mode = 644) {
    return this.sh(
      `mkdir -p $(dirname ${path}); cat >${path}.new; chmod ${mode} ${path}.new; mv ${path}.new ${path}`,
      text,
    );
  }

  /** Puts programs of `test/ssh/stand-ins` ahead of the real ones. */
  async standIn(file: string, ...names: string[]) {
    const text = readFileSync(join('test/ssh/stand-ins', file), 'utf8');
    await this.write(`/usr/local/lib/${file}`, text.replace('#!/usr/bin/env node', `#!${process.execPath}`), 755);
    await this.sh(names.map((name) => `ln -sf /usr/local/lib/${file} /usr/local/sbin/${name}`).join('\n'));
  }

  /** Runs shell text ahead of each `nft`, with its arguments. */
  beforeNft(text: string) {
    return this.write('/usr/local/sbin/nft', `#!/bin/sh\n${text}\nexec /usr/sbin/nft "$@"`, 755);
  }

  endTimer() {
    return this.sh('cd /etc/glacis-push; read -r pid _ <"$(cat trial)/timer"; kill "$pid"');
  }

  authorize(user: string, ...lines: string[]) {
    return this.write(`/etc/keys/${user}`, `${lines.join('\n')}\n`);
  }

  async startSshd(...options: string[]) {
    await this.stopSshd();
    const settings = [
      'AuthorizedKeysFile=/etc/keys/%u',
      'PermitRootLogin=prohibit-password',
      'PidFile=none',
      ...options,
    ];
    const keys = this.hostKeys.flatMap(({ path }) => ['-h', path]);
    const flags = [...keys, '-D', '-e', '-f', '/dev/null', ...settings.flatMap((it) => ['-o', it])];
    this.sshd = await new Service(this.net, this.inside('/usr/sbin/sshd', ...flags), join(this.dir, 'sshd.log')).says(
      'Server listening',
    );
  }

  async stopSshd() {
    await this.sshd?.stop();
  }

  /** Ends every process, and forgets all that the kernel held. The disk stays. */
  async powerCycle() {
    await sweep([this.net]);
    await this.net.close();
    this.net = await Namespace.create();
  }

  async close() {
    await sweep([this.net]);
    await this.net.close();
    this.disk.kill('SIGKILL');
    await once(this.disk, 'exit');
  }
}
