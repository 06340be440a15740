// The entry of a worker thread that keeps the studies of some partitions current.
import { connectToParent } from '../../libs/concurrency/thread.js';
import { runInBackground } from '../../libs/runtime/priority.js';
import { Replica } from './replica.js';
import type { Followed, FromThread, StudyHost, StudyThread } from './study-protocol.js';

/** The pause between rounds, in which a storm of small events folds into one run. */
const FOLD_MS = 20;

runInBackground();

const replicas = new Map<number, Replica>();
const post = (message: FromThread) => shard.notify('receive', message);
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

function schedule(partition: number): void {
  waiting.add(partition);
  if (!scheduled) setTimeout(takeTurn, 0);
  scheduled = true;
}

function forget(partition: number): void {
  replicas.get(partition)?.close();
  replicas.delete(partition);
}

const shard = connectToParent<StudyHost>({
  forget,
  restore({ partition, entries, seq }) {
    forget(partition);
    replicas.set(partition, new Replica(partition, entries, seq, post));
    schedule(partition);
  },
  follow({ partition, json }) {
    const replica = replicas.get(partition)!;
    for (const command of JSON.parse(json) as Followed[]) replica.follow(command);
    schedule(partition);
  },
} satisfies StudyThread);
