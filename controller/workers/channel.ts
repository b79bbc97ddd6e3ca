// A worker process's end of its conversation with the controller.
import type { Serializable } from 'node:child_process';
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';

const END_WITH_PARENT = `
  const { workerData: parent } = require('node:worker_threads');
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), 1000);`;

export interface Channel<Message> {
  receive<T>(this: void): Promise<T>;
  /** Await it: a long message goes out only while the event loop runs. */
  post(this: void, message: Message): Promise<void>;
}

export function openChannel<Message extends Serializable>(): Channel<Message> {
  // Only the controller keeps the time limit, and a busy event loop cannot see that it has gone.
  new Worker(END_WITH_PARENT, { eval: true, workerData: process.ppid }).unref();
  const inbox = on(process, 'message');
  return {
    receive: async <T>() => ((await inbox.next()).value as [T])[0],
    post: (message) =>
      new Promise((resolve, reject) => process.send!(message, (error) => (error ? reject(error) : resolve()))),
  };
}
