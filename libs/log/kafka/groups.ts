import { Thread } from '../../concurrency/thread.js';
import { messageOf } from '../../grid/errors.js';
import { INPUT_OF, type Groups, type Membership, type Role } from '../ports.js';
import type { GroupHost, GroupThread } from './group-thread.js';
import type { KafkaAccess, OnTrouble } from './link.js';

const ALIVE_MS = 1000;
/** An assignment that has waited longer than this for the main thread may no longer be true. */
const FRESH_MS = 2000;

/** One consumer group for each role, named `NAME.role`. */
export class KafkaGroups implements Groups {
  private thread: Thread<GroupThread> | undefined;
  private readonly confirmers = new Map<string, (held: number[]) => void>();
  private readonly troubles = new Map<string, string>();
  private alive: NodeJS.Timeout | undefined;

  constructor(
    private readonly access: KafkaAccess,
    private readonly name: string,
    private readonly onTrouble?: OnTrouble,
  ) {}

  join(role: Role | 'study', partitions: number, confirm: (held: number[]) => void): Membership {
    const thread = (this.thread ??= this.start());
    const groupId = `${this.name}.${role}`;
    const topic = `${this.name}.${INPUT_OF[role]}`;
    this.confirmers.set(groupId, confirm);
    let left!: () => void;
    const done = new Promise<void>((resolve, reject) => {
      left = resolve;
      thread.done.then(resolve, reject);
      thread.call('join', { groupId, topic, partitions }).catch((error: unknown) => {
        if (this.thread) reject(new Error(`${groupId}: ${messageOf(error)}`));
      });
    });
    const { troubles } = this;
    return {
      get trouble() {
        return troubles.get(groupId);
      },
      done,
      reached: (partition, offset) => thread.notify('reached', { groupId, partition, offset }),
      stop() {
        thread.call('leave', groupId).then(left, left);
        return done;
      },
    };
  }

  async close(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    clearInterval(this.alive);
    await thread?.stop();
  }

  private start(): Thread<GroupThread> {
    const host: GroupHost = {
      held: ({ groupId, partitions, atMs }) => {
        this.troubles.delete(groupId);
        if (Date.now() - atMs < FRESH_MS) this.confirmers.get(groupId)!(partitions);
      },
      troubled: ({ groupId, reason }) => {
        this.troubles.set(groupId, `${groupId} (${reason})`);
        this.onTrouble?.(`the group ${groupId}: ${reason}`);
      },
    };
    const entry = new URL('group-thread.js', import.meta.url);
    const thread = new Thread<GroupThread>(entry, host, this.access);
    this.alive = setInterval(() => thread.notify('alive', undefined), ALIVE_MS);
    return thread;
  }
}
