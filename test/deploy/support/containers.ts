import type { StartedTestContainer } from 'testcontainers';

export const PATIENT = { timeout: 240_000, interval: 500 };

/** Runs a shell script in a container, and returns its output if it succeeds. */
export function shellOf(container: StartedTestContainer) {
  return async (script: string, ...args: string[]) => {
    const { exitCode, stdout, output } = await container.exec(['bash', '-eo', 'pipefail', '-c', script, 'sh', ...args]);
    if (exitCode !== 0) throw new Error(`\`${script}\` ended with ${exitCode}:\n${output}`);
    return stdout.trim();
  };
}

/** Listens on ports 80 and 81, in the background. */
export const SERVE = `
  setsid node -e 'for (const port of [80, 81]) net.createServer((it) => it.end()).listen(port)' &>/dev/null &
  until (: </dev/tcp/127.0.0.1/81) 2>/dev/null; do sleep 0.1; done`;

/** Prints the one of those ports that lets a connection in. The policies reject, so that nothing waits for a timeout. */
export const OPEN_PORTS = 'for port in 80 81; do if (: </dev/tcp/$1/$port) 2>/dev/null; then echo $port; fi; done';

export function webPolicy(port: number, firewalls: string[], options = '{}') {
  return [
    'glacis: 1',
    'templates:',
    '  web:',
    '    applies-to: all',
    '    before:',
    '      - { name: outbound, accept: any, from: firewall }',
    `      - { name: web, accept: tcp/${port}, to: firewall }`,
    '      - { name: rest, reject: tcp/80-81 }',
    // A restarted container may get the stopped controller's address, which the other agents go on dialling.
    '      - { name: strays, reject: any }',
    'firewalls:',
    ...firewalls.map((name) => `  ${name}: { options: ${options}, interfaces: { eth0: dynamic } }`),
  ].join('\n');
}
