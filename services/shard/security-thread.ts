// The entry of a worker thread that keeps the power flow and the rounds of some partitions current.
import { connectToParent } from '../../libs/concurrency/thread.js';
import { runAheadOfStudies } from '../../libs/runtime/priority.js';
import type { Solved } from '../../libs/studies/security/live/job.js';
import type { Solve } from '../../libs/studies/security/live/rounds.js';
import { SecurityReplica } from './security-replica.js';
import type { Followed, FromThread, SecurityHost, SecurityThread } from './study-protocol.js';

runAheadOfStudies();

const replicas = new Map<number, SecurityReplica>();
const post = (message: FromThread) => shard.notify('receive', message);
const solve: Solve = async (job, slices, urgent) => {
  const texts = await shard.call('solve', { job, slices, urgent });
  return texts.map((text) => JSON.parse(text) as Solved);
};

function forget(partition: number): void {
  replicas.get(partition)?.close();
  replicas.delete(partition);
}

const shard = connectToParent<SecurityHost>({
  forget,
  restore({ partition, entries, seq }) {
    forget(partition);
    replicas.set(partition, new SecurityReplica(partition, entries, seq, post, solve));
  },
  follow: ({ partition, json }) => replicas.get(partition)!.follow(JSON.parse(json) as Followed[]),
  report: ({ partition, request }) => replicas.get(partition)?.report(request),
} satisfies SecurityThread);
