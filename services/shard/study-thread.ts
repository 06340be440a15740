// The entry of a worker thread that keeps the studies of some partitions current.
import { constants, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { restoreGrid } from '../../libs/stream/saved-grid.js';
import { Replica } from './replica.js';
import type { Followed, FromThread, ToThread } from './study-protocol.js';

/** The pause between rounds, in which a storm of small events folds into one run. */
const FOLD_MS = 20;

const port = parentPort!;
const replicas = new Map<number, Replica>();
const post = (message: FromThread) => port.postMessage(message);

// Alerts come before studies. Only Linux gives a thread a priority of its own.
if (process.platform === 'linux') {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The process already runs lower than that.
  }
}

/** Partitions that have changed, longest waiting first, so that a busy one starves no other. */
const waiting = new Set<number>();
let scheduled = false;

function studyNext(): void {
  const [partition] = waiting;
  scheduled = partition !== undefined;
  if (!scheduled) return;
  waiting.delete(partition);
  replicas.get(partition)!.refresh();
  setTimeout(studyNext, waiting.size > 0 ? 0 : FOLD_MS);
}

port.on('message', (message: ToThread) => {
  const { partition } = message;
  if (message.type === 'forget') {
    replicas.delete(partition);
    waiting.delete(partition);
    return;
  }
  if (message.type === 'restore') {
    replicas.set(partition, new Replica(partition, restoreGrid(message.parts), message.seq, post));
  } else {
    const replica = replicas.get(partition)!;
    for (const command of JSON.parse(message.json) as Followed[]) replica.follow(command);
  }
  waiting.add(partition);
  if (!scheduled) setTimeout(studyNext, 0);
  scheduled = true;
});
