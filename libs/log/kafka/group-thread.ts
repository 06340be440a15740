// The entry of the thread that keeps a process in its consumer groups. Restoring a large grid holds
// the main thread for longer than a session, and must not cost the process its place.
import { workerData } from 'node:worker_threads';
import { connectToParent } from '../../concurrency/thread.js';
import { limits } from '../../grid/limits.js';
import { Link, type KafkaAccess } from './link.js';
import { Member, type GroupConfig } from './member.js';

export interface GroupThread {
  /** The main thread is not stuck. */
  alive(): void;
  /** Resolves after `leave`; rejects if the group refuses this process. */
  join(config: GroupConfig): Promise<void>;
  reached(position: { groupId: string; partition: number; offset: number }): void;
  leave(groupId: string): Promise<void>;
}

export interface GroupHost {
  held(assignment: { groupId: string; partitions: number[]; atMs: number }): void;
  troubled(trouble: { groupId: string; reason: string }): void;
}

const members = new Map<string, Member>();
let aliveAtMs = performance.now();
const alive = () => void (aliveAtMs = performance.now());

const host = connectToParent<GroupHost>({
  alive,
  join(config) {
    alive();
    const { groupId } = config;
    const onTrouble = (reason: string) => host.notify('troubled', { groupId, reason });
    const link = new Link(workerData as KafkaAccess, onTrouble, `Read on the group ${groupId}`);
    const member = new Member(link, config, (partitions) =>
      host.notify('held', { groupId, partitions, atMs: Date.now() }),
    );
    members.set(groupId, member);
    return member.run(() => performance.now() - aliveAtMs > limits.stuckMs);
  },
  reached({ groupId, partition, offset }) {
    alive();
    members.get(groupId)!.reached.set(partition, offset);
  },
  leave: (groupId) => members.get(groupId)!.leave(),
} satisfies GroupThread);
