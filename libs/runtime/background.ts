import { constants, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Lets alerts go before the calling worker thread. Only Linux gives a thread a priority of its own. */
export function runInBackground(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(constants.priority.PRIORITY_LOW);
  } catch {
    // Studies then merely compete on equal terms.
  }
}

/**
 * Makes each thread that starts from now on optimise its own code, and so at its own priority.
 * V8's shared threads would do that at the priority of the events, for which they are left free.
 */
export function letThreadsCompile(): void {
  setFlagsFromString('--no-concurrent-recompilation');
}
