// The scripts that `glacis bootstrap` runs on a host.
import { readFileSync } from 'node:fs';
import { packageFile } from '../../../controller/package-file.js';
import { NEEDS_ROOT, withInput, type RootShell } from '../../../controller/ssh/transport/root-shell.js';
import { quoted } from '../../../compiler/formats/shell.js';

const PROGRAM = '/usr/local/bin/glacis-agent';
const PACKAGED = '/usr/bin/glacis-agent';
const PUSH_SCRIPT = '/etc/glacis-push/run';
const UNITS = ['glacis-agent.service', 'glacis-agent-restore.service'];

export interface Survey {
  readonly node: string;
  /** `systemd`, or else the name of the system. */
  readonly manager: string;
  /** The agent came from the host's package manager, and is left as it is. */
  readonly isPackaged: boolean;
  /** It has rules that the controller pushed over SSH. */
  readonly isPushedTo: boolean;
  readonly enrolledAs?: string;
}

const ours = (path: string): string => readFileSync(packageFile(path), 'utf8');

/** Changes nothing, and throws if the agent could not run there. */
export async function survey(shell: RootShell, node = 'node'): Promise<Survey> {
  const missing = node === 'node' ? ': install it, give --node, or use `glacis ssh add`' : ` at ${node}`;
  const said = await shell.run(`
    fail() { echo "$1" >&2; exit 1; }
    has() { command -v "$1" >/dev/null; }
    ${NEEDS_ROOT}
    node=$(command -v ${quoted(node)}) || fail ${quoted(`the host has no Node${missing}`)}
    "$node" -e 'v = process.versions.node.split("."); process.exit(v[0] > 20 || (v[0] == 20 && v[1] >= 19) ? 0 : 1)' ||
      fail "the host has Node $("$node" --version), and the agent needs 20.19 or later"
    if [ "$(uname -s)" = Linux ]; then
      for tool in ip:iproute2 flock:util-linux setpriv:util-linux xargs:findutils; do
        has \${tool%:*} || fail "the agent needs the package \${tool#*:}"
      done
      has nft || { has iptables && has ipset; } || fail 'the agent needs nftables, or iptables and ipset'
    else
      has pfctl || fail "on $(uname -s) the agent needs pf: for another filter, use glacis ssh add"
    fi
    echo "$node"
    if [ -d /run/systemd/system ]; then echo systemd; else uname -s; fi
    if [ -f ${PACKAGED} ]; then echo packaged; else echo; fi
    if [ -f ${PUSH_SCRIPT} ]; then echo pushed; else echo; fi
    if has glacis-agent; then glacis-agent status --json 2>/dev/null || true; fi`);
  const [path = '', manager = '', origin, pushed, ...status] = said.split('\n');
  const { controller } = JSON.parse(status.join('').trim() || '{}') as { controller?: { firewall: string } };
  if (!/^\/\S+$/.test(path)) throw new Error(`Node must be at a full path with no spaces, and is at ${path}`);
  return {
    node: path,
    manager,
    isPackaged: origin === 'packaged',
    isPushedTo: pushed === 'pushed',
    enrolledAs: controller?.firewall,
  };
}

const put = (path: string, mode: number, text: string): string =>
  [withInput(`cat >${path}.new`, text), `chmod ${mode} ${path}.new`, `mv ${path}.new ${path}`].join('\n');

/** A service manager's PATH need not lead to Node, so the program names it. */
export function installProgram({ node, isPackaged }: Survey): string {
  const program = ours('dist/glacis-agent.cjs').replace(/^#!.*/, () => `#!${node}`);
  return isPackaged ? ':' : `umask 022\nmkdir -p /usr/local/bin\n${put(PROGRAM, 755, program)}\n${PROGRAM} --version`;
}

const programOf = ({ isPackaged }: Survey): string => (isPackaged ? PACKAGED : PROGRAM);

/** The token goes to the agent's input. */
export function enrol(found: Survey, token: string): string {
  return withInput(`${programOf(found)} enrol`, token);
}

/** Rules that were pushed over SSH stay in the kernel until the agent's replace them, but are no longer loaded at boot. */
export const RETIRE_PUSHES = `sh ${PUSH_SCRIPT} retire`;

export interface Service {
  readonly install: string;
  readonly start: string;
  readonly logs: string;
  readonly startsAtBoot: boolean;
}

export function serviceFor(found: Survey, options?: string): Service {
  const flags = quoted(options ?? '');
  const ifGiven = (text: string): string => (options === undefined ? ':' : text);
  const rc = (path: string, system: string): string => put(path, 755, ours(`deploy/rc.d/glacis_agent.${system}`));
  if (found.manager === 'systemd') {
    const units = UNITS.map((unit) => put(`/etc/systemd/system/${unit}`, 644, ours(`deploy/systemd/${unit}`)));
    return {
      install: `${found.isPackaged ? '' : units.join('\n')}
        ${ifGiven(`mkdir -p /etc/default\n${put('/etc/default/glacis-agent', 644, `GLACIS_AGENT_OPTIONS="${options}"`)}`)}
        systemctl daemon-reload
        systemctl enable --quiet glacis-agent`,
      start: 'systemctl restart glacis-agent',
      ...{ logs: '`journalctl -u glacis-agent`', startsAtBoot: true },
    };
  }
  const syslog = { logs: 'the system log', startsAtBoot: true };
  if (found.manager === 'FreeBSD') {
    const install = `mkdir -p /usr/local/etc/rc.d\n${rc('/usr/local/etc/rc.d/glacis_agent', 'freebsd')}
      sysrc glacis_agent_enable=YES ${options === undefined ? '' : `glacis_agent_options=${flags}`}`;
    return { install, start: 'service glacis_agent restart >/dev/null', ...syslog };
  }
  if (found.manager === 'OpenBSD') {
    const install = `${rc('/etc/rc.d/glacis_agent', 'openbsd')}
      rcctl enable glacis_agent
      ${ifGiven(`rcctl set glacis_agent flags ${flags}`)}`;
    return { install, start: 'rcctl restart glacis_agent >/dev/null', ...syslog };
  }
  const [log, pidFile] = ['/var/log/glacis-agent.log', '/var/run/glacis-agent.pid'];
  const start = `
    if pid=$(cat ${pidFile} 2>/dev/null) && ps -ww -o args= -p "$pid" | grep -q 'glacis-agent run' && kill "$pid"; then
      while ps -ww -o args= -p "$pid" | grep -q 'glacis-agent run'; do sleep 1; done
    fi
    cd /
    $(command -v setsid || echo nohup) ${programOf(found)} run ${options ?? ''} >>${log} 2>&1 &
    echo $! >${pidFile}`;
  return { install: ':', start, logs: log, startsAtBoot: false };
}
