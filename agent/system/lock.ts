import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, openSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from './errors.js';
import { IS_LINUX } from './platform.js';
import { shareLockWithTools, toolEnvironment } from './run.js';

/** The same on every BSD. Node has no name for it. */
const BSD_O_EXLOCK = 0x20;

export interface Lock {
  release(): void;
}

/** Takes the state directory's lock if it is free. The kernel releases it however this process ends. */
export async function tryLock(stateDir: string): Promise<Lock | undefined> {
  const descriptor = await (IS_LINUX ? lockOnLinux : lockOnBsd)(join(stateDir, 'lock'));
  if (descriptor === undefined) return undefined;
  shareLockWithTools(descriptor);
  return {
    release() {
      shareLockWithTools(undefined);
      closeSync(descriptor);
    },
  };
}

async function lockOnLinux(path: string): Promise<number | undefined> {
  const descriptor = openSync(path, 'a', 0o600);
  // Node has no flock(2). The lock belongs to the open file, so it outlives the program that takes it for us.
  const child = spawn('flock', ['-n', '3'], {
    env: toolEnvironment(),
    stdio: ['ignore', 'ignore', 'inherit', descriptor],
  });
  await once(child, 'exit');
  return child.exitCode === 0 ? descriptor : void closeSync(descriptor);
}

function lockOnBsd(path: string): number | undefined {
  try {
    return openSync(path, constants.O_WRONLY | constants.O_CREAT | constants.O_NONBLOCK | BSD_O_EXLOCK, 0o600);
  } catch (error) {
    if (codeOf(error) !== 'EAGAIN') throw error;
    return undefined;
  }
}
