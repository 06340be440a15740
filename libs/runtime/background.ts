import { constants, setPriority } from 'node:os';

/** Lets alerts go before the calling worker thread. Only Linux gives a thread a priority of its own. */
export function runInBackground(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(constants.priority.PRIORITY_LOW);
  } catch {
    // Studies then merely compete on equal terms.
  }
}
