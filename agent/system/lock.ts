import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { shareLockWithTools, toolEnvironment } from './run.js';

export interface Lock {
  release(): void;
}

/** Takes the state directory's lock if it is free. The kernel releases it however this process ends. */
export async function tryLock(stateDir: string): Promise<Lock | undefined> {
  const descriptor = openSync(join(stateDir, 'lock'), 'a', 0o600);
  // Node has no flock(2). The lock belongs to the open file, so it outlives the program that takes it for us.
  const child = spawn('flock', ['-n', '3'], {
    env: toolEnvironment(),
    stdio: ['ignore', 'ignore', 'inherit', descriptor],
  });
  await once(child, 'exit');
  if (child.exitCode !== 0) return void closeSync(descriptor);
  shareLockWithTools(descriptor);
  return {
    release() {
      shareLockWithTools(undefined);
      closeSync(descriptor);
    },
  };
}
