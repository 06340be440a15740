import { DEFAULT_PARTITIONS } from '../format.js';
import { LOCAL_NAME, newLogId } from '../identity.js';
import type { Storage } from '../ports.js';
import { MemoryCheckpoints } from './checkpoints.js';
import { MemoryLog } from './log.js';

/** A log and checkpoints that end with the process. */
export function openMemory(partitions = DEFAULT_PARTITIONS): Storage {
  const log = new MemoryLog(partitions);
  return {
    log,
    checkpoints: new MemoryCheckpoints(),
    partitions,
    identity: { name: LOCAL_NAME, logId: newLogId() },
    close: () => Promise.resolve(log.closeReaders()),
  };
}
