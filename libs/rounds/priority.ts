import { constants, setPriority } from 'node:os';

/** Puts the calling thread behind the events, and well ahead of background studies such as betweenness. */
export function runAheadOfStudies(): void {
  try {
    if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The whole process runs lower than that already.
  }
}
