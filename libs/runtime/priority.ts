// Who gets a core first: events, then what an operator waits for, then the background studies.
import { constants, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Only Linux gives a thread a priority of its own. */
function lowerThreadTo(priority: number): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(priority);
  } catch {
    // The whole process runs lower than that already.
  }
}

/** For rounds and queries alike: a round fills every core, and would starve a query below it. */
export function runAheadOfStudies(): void {
  lowerThreadTo(constants.priority.PRIORITY_BELOW_NORMAL);
}

export function runInBackground(): void {
  lowerThreadTo(constants.priority.PRIORITY_LOW);
}

/**
 * Makes each thread that starts from now on optimise its own code, and so at its own priority.
 * V8's shared threads would do that at the priority of the events, for which they are left free.
 */
export function letThreadsCompile(): void {
  setFlagsFromString('--no-concurrent-recompilation');
}
