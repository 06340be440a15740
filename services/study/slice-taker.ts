import { randomUUID } from 'node:crypto';
import { messageOf } from '../../libs/grid/errors.js';
import type { Log } from '../../libs/log/ports.js';
import { follow } from '../../libs/runtime/follow.js';
import type { Solver } from '../../libs/rounds/dispatcher.js';
import { Assembly, piecesOf, recordOf } from '../../libs/rounds/pieces.js';
import { WORKER_HEARTBEAT_MS } from '../../libs/rounds/workers.js';
import type { Supervisor } from '../../libs/runtime/supervisor.js';
import type { RoundMessage, SliceMessage } from '../../libs/studies/security/live/protocol.js';

/** Those that were used last. A shard that finds its job gone sends it again. */
const KEPT_JOBS = 16;

/** Solves the slices that come to one partition, and tells the shards that they may send some. */
export async function takeSlices(
  log: Log,
  { partition, supervisor }: { partition: number; supervisor: Supervisor },
  threads: Solver,
  onSolved: () => void,
): Promise<void> {
  // New for each post, so that nothing that was meant for an earlier reader is taken up.
  const worker = randomUUID();
  const jobs = new Map<string, { assembly?: Assembly; text?: string }>();
  let inHand = 0;
  const say = (...messages: RoundMessage[]) =>
    log.append(messages.map((message) => recordOf('rounds', message)));

  async function answer(slice: SliceMessage & { type: 'slice' }, text: string | undefined) {
    const { job: id, ticket, index, count } = slice;
    if (text === undefined) return say({ type: 'failed', ticket, reason: 'the job is unknown' });
    const replies = await threads.solve({ job: { id, text }, index, count }).then(
      (solved): RoundMessage[] => {
        onSolved();
        return piecesOf(solved).map((piece) => ({ type: 'solved', ticket, ...piece }));
      },
      (error: unknown): RoundMessage[] => [{ type: 'failed', ticket, reason: messageOf(error) }],
    );
    if (!supervisor.signal.aborted) await say(...replies);
  }

  function receive(message: SliceMessage) {
    if (message.worker !== worker) return;
    const job = jobs.get(message.job) ?? {};
    jobs.delete(message.job);
    jobs.set(message.job, job);
    if (jobs.size > KEPT_JOBS) jobs.delete(jobs.keys().next().value!);
    if (message.type === 'job') {
      job.text ??= (job.assembly ??= new Assembly()).add(message);
      if (job.text !== undefined) job.assembly = undefined;
      return;
    }
    inHand++;
    answer(message, job.text)
      .catch((error: unknown) => supervisor.signal.aborted || supervisor.fail(error))
      .finally(() => inHand--);
  }

  supervisor.add(await follow(log, 'slices', receive, partition));
  supervisor.defer(() => say({ type: 'left', worker }));
  supervisor.every(WORKER_HEARTBEAT_MS, () =>
    say({ type: 'worker', worker, partition, threads: threads.capacity, idle: inHand === 0 }),
  );
}
