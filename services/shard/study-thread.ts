// The entry of a worker thread that keeps the studies of some partitions current.
import { parentPort } from 'node:worker_threads';
import { runInBackground } from '../../libs/runtime/background.js';
import { Replica } from './replica.js';
import type { Followed, FromThread, ToThread } from './study-protocol.js';

/** The pause between rounds, in which a storm of small events folds into one run. */
const FOLD_MS = 20;

runInBackground();

const port = parentPort!;
const replicas = new Map<number, Replica>();
const post = (message: FromThread) => port.postMessage(message);
/** Partitions with work to do. Each gets one turn a round, so that a busy one starves no other. */
const waiting = new Set<number>();
let round: number[] = [];
let scheduled = false;

function takeTurn(): void {
  if (round.length === 0) round = [...waiting];
  const partition = round.shift();
  scheduled = partition !== undefined;
  if (partition === undefined) return;
  if (!replicas.get(partition)?.work()) waiting.delete(partition);
  setTimeout(takeTurn, round.length > 0 ? 0 : FOLD_MS);
}

port.on('message', (message: ToThread) => {
  const { partition } = message;
  if (message.type === 'commands') {
    const replica = replicas.get(partition)!;
    for (const command of JSON.parse(message.json) as Followed[]) replica.follow(command);
  } else {
    replicas.get(partition)?.close();
    replicas.delete(partition);
    if (message.type === 'forget') return;
    replicas.set(partition, new Replica(partition, message.entries, message.seq, post));
  }
  waiting.add(partition);
  if (!scheduled) setTimeout(takeTurn, 0);
  scheduled = true;
});
