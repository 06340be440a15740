// The entry of the thread that keeps a process in its consumer groups. Restoring a large grid holds
// the main thread for longer than a session, and must not cost the process its place.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { Link, type KafkaAccess } from './link.js';
import { Member, type GroupConfig } from './member.js';

export type ToGroupThread =
  | { type: 'alive' }
  | { type: 'join'; groupConfig: GroupConfig }
  | { type: 'reached'; groupId: string; partition: number; offset: number }
  | { type: 'leave'; groupId: string };

export type FromGroupThread = { groupId: string } & (
  | { type: 'held'; partitions: number[]; atMs: number }
  | { type: 'left' }
  | { type: 'failed'; reason: string }
);

const port = parentPort!;
const post = (message: FromGroupThread) => port.postMessage(message);
const members = new Map<string, Member>();
let aliveAtMs = performance.now();

function join(groupConfig: GroupConfig): void {
  const { groupId } = groupConfig;
  const member = new Member(new Link(workerData as KafkaAccess), groupConfig, (partitions) =>
    post({ type: 'held', groupId, partitions, atMs: Date.now() }),
  );
  members.set(groupId, member);
  member
    .run(() => performance.now() - aliveAtMs > limits.stuckMs)
    .catch((error: unknown) => post({ type: 'failed', groupId, reason: messageOf(error) }));
}

port.on('message', (message: ToGroupThread) => {
  aliveAtMs = performance.now();
  if (message.type === 'join') {
    join(message.groupConfig);
  } else if (message.type === 'reached') {
    members.get(message.groupId)!.reached.set(message.partition, message.offset);
  } else if (message.type === 'leave') {
    const { groupId } = message;
    const left = () => post({ type: 'left', groupId });
    members.get(groupId)!.leave().then(left, left);
  }
});
