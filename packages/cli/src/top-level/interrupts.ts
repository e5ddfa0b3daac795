import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/**
 * A handler for SIGINT cannot run while a query has the main thread. `breakOnSigint` works at any time, but breaks off
 * whatever is running, so it is given a thread that only sleeps. The outer one covers the moment in which the inner
 * one is renewed, since `npm start` delivers each Ctrl-C twice.
 */
const WATCHER = `
  const { runInNewContext } = require('node:vm');
  const { parentPort, workerData: flag } = require('node:worker_threads');
  const guard = (work) => {
    for (;;) {
      try {
        runInNewContext('work()', { work }, { breakOnSigint: true });
      } catch (error) {
        if (error.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
        Atomics.store(flag, 0, 1);
      }
    }
  };
  guard(() => guard(() => {
    parentPort.postMessage('ready');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }));
`;

/** Turns Ctrl-C from the end of the process into a flag that running code can poll. */
export class Interrupts {
  private readonly flag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly worker = new Worker(WATCHER, { eval: true, workerData: this.flag, stdout: true, stderr: true });

  async ready(): Promise<void> {
    await once(this.worker, 'message');
  }

  get isPending(): boolean {
    return Atomics.load(this.flag, 0) === 1;
  }

  clear(): void {
    Atomics.store(this.flag, 0, 0);
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
