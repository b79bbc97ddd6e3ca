import { addressList } from '../../../compiler/address-list/index.js';
import { addressesOn, parseIfconfig, parseIpAddresses } from '../../../proto/applying/interfaces.js';
import type { InterfaceAddress } from '../../../proto/applying/interfaces.js';
import type { Artifact, ControllerPath } from '../../../proto/messages.js';
import { Unfit, type Delivery, type Device, type Listed, type Release, type Sight, type Slot } from '../device.js';
import { needsAgent } from '../fitness.js';
import type { Host } from '../hosts.js';
import { NEEDS_ROOT, tidy, type RootShell } from '../transport/root-shell.js';
import { quoted } from '../../../compiler/formats/shell.js';
import { PLATFORMS } from './platforms.js';
import { ROOT, uploadOf } from './release.js';
import { readName, readTableFile, unfit } from './sources.js';

const FORMAT = 1;
const RUN = `sh ${ROOT}/run`;
const UPLOAD_MS = 600_000;
/** The rules may cut the connection that starts them. */
const START_MS = 2000;

const LOOK = `
  echo "system $(uname -s) $(uname -n)"
  if [ "$(uname -s)" = Linux ]; then ip -o address show; else ifconfig -a; fi 2>/dev/null | sed 's/^/interface /'
  [ ! -f ${ROOT}/run ] || ${RUN} status`;

/** A Linux or BSD host, through the scripts in `deploy/push/`. */
export class UnixDevice implements Device {
  private system = '';
  private addresses: InterfaceAddress[] = [];
  private running?: Release;

  constructor(
    private readonly shell: RootShell,
    private readonly host: Host,
  ) {}

  async probe(): Promise<void> {
    await this.shell.run(`
      ${NEEDS_ROOT}
      for tool in awk cksum cut date grep sed sleep sort tr; do
        command -v $tool >/dev/null || { echo "$tool is not installed on the host" >&2; exit 1; }
      done
      if command -v glacis-agent >/dev/null && glacis-agent status --json 2>/dev/null | grep -Eq '"(policy|controller)"'; then
        echo 'an agent has this host: stop it, and run glacis-agent remove --forget' >&2
        exit 1
      fi`);
  }

  async look(): Promise<Sight> {
    const said = (await this.shell.run(LOOK, UPLOAD_MS)).split('\n');
    const all = (word: string): string[] =>
      said.filter((line) => line.startsWith(`${word} `)).map((line) => line.slice(word.length + 1));
    const words = (word: string): string[] | undefined => all(word)[0]?.split(' ');
    if (Number(words('format') ?? FORMAT) > FORMAT) throw new Error(`a newer Glacis wrote ${ROOT}: upgrade this one`);
    const [system = '', hostname = ''] = words('system') ?? [];
    const [trial, refused] = [words('trial'), words('refused')];
    this.system = system;
    this.addresses = (system === 'Linux' ? parseIpAddresses : parseIfconfig)(all('interface').join('\n'));
    this.running = releaseOf(words('running'));
    const [tried, undone] = [releaseOf(trial), releaseOf(refused)];
    return {
      hostname,
      path: this.path(),
      running: this.running,
      trial: tried && { ...tried, isLoaded: trial![5] === 'loaded' },
      refused: undone && {
        ...undone,
        reason: refused![5] === 'apply-failed' ? 'apply-failed' : 'rolled-back',
        detail: tidy(refused!.slice(6).join(' ')),
      },
      wasRepaired: said.includes('repaired'),
      problems: all('problem').map((line) => {
        const [kind = '', subject = '', ...detail] = line.split('|');
        return { kind, subject, detail: tidy(detail.join('|')) };
      }),
    };
  }

  accept({ target, slots }: Artifact): void {
    const platform = PLATFORMS.get(target);
    if (!platform) throw new Unfit(`rules for ${target} need a host that was added with --device cisco`);
    if (platform.isForLinux !== (this.system === 'Linux'))
      throw new Unfit(`these rules are for ${target}, and the host runs ${this.system}`);
    const why = needsAgent(slots);
    if (why) throw new Unfit(why);
  }

  read(slot: Slot, last: Listed | undefined): Promise<Listed> {
    const { kind, source } = slot;
    if (kind === 'table') return readTableFile(this.shell, slot, last);
    if (kind === 'dns') return readName(this.shell, slot);
    if (this.addresses.length === 0) return Promise.reject(new Unfit("the host's addresses cannot be listed"));
    const found = addressesOn(this.addresses, source).map((it) => (kind === 'networks' ? it.network : it.address));
    return Promise.resolve({ addresses: addressList(found) });
  }

  async recall({ name }: Slot): Promise<Listed | undefined> {
    if (!this.running) return undefined;
    const file = quoted(`${ROOT}/r-${this.running.id}/listed.${name}`);
    const [mark, ...cidrs] = (await this.shell.run(`[ ! -f ${file} ] || { echo found; cat ${file}; }`)).split('\n');
    return mark === 'found' ? { addresses: addressList(cidrs.filter(Boolean)) } : undefined;
  }

  async try(delivery: Delivery): Promise<boolean> {
    const { id, serial } = delivery.release;
    let upload: string;
    try {
      upload = uploadOf(delivery, this.host.allowScripts);
    } catch (error) {
      throw new Unfit((error as Error).message);
    }
    await this.shell.run(`${upload}\n${RUN} check r-${id}`, UPLOAD_MS).catch(unfit);
    const mode = serial === this.running?.serial ? 'fill' : 'load';
    const start = `${RUN} start r-${id} ${this.host.confirmWithinSeconds} ${mode} ${this.running ? `r-${this.running.id}` : 'none'}`;
    return (await this.shell.run(start, START_MS).catch(() => '')).includes('loaded');
  }

  async confirm({ id }: Release): Promise<void> {
    // If the timer came first, the next look says so.
    await this.shell.run(`${RUN} confirm r-${id} || true`);
  }

  private path(): ControllerPath | undefined {
    const [source, , destination, port] = this.shell.ends.map((end) => end.replace(/^::ffff:(?=\d+\.)|%.*/g, ''));
    if (!source || !destination || !Number(port)) return undefined;
    const device = this.addresses.find(({ address }) => address === destination)?.device ?? '';
    return { source, destination, port: Number(port), host: '', inUse: true, inbound: true, device };
  }
}

/** From `r-ID TARGET SERIAL REVISION SETS`. */
function releaseOf(words: readonly string[] | undefined): Release | undefined {
  const [, id, serial, revision, sets] =
    /^r-([\da-f]+) \w+ (\d{1,15}) (\d{1,15}) (\w+)/.exec(words?.join(' ') ?? '') ?? [];
  return id && sets ? { id, serial: Number(serial), revision: Number(revision), sets } : undefined;
}
