import { Worker } from 'node:worker_threads';
import type { Groups, Membership, Role, Topic } from '../ports.js';
import type { FromGroupThread, ToGroupThread } from './group-thread.js';
import type { KafkaAccess } from './link.js';

const ALIVE_MS = 1000;
/** Word that has waited longer than this for the main thread may no longer be true. */
const FRESH_MS = 2000;

const INPUTS: Record<Role, Topic> = { router: 'events', shard: 'commands', alerter: 'results' };

/** One consumer group for each role, named `NAME.role`. */
export class KafkaGroups implements Groups {
  private thread: Worker | undefined;
  private alive: NodeJS.Timeout | undefined;

  constructor(
    private readonly access: KafkaAccess,
    private readonly name: string,
  ) {}

  join(role: Role, partitions: number, confirm: (held: number[]) => void): Membership {
    const thread = this.start();
    const groupId = `${this.name}.${role}`;
    const done = new Promise<void>((resolve, reject) => {
      thread.on('error', reject).on('exit', () => resolve());
      thread.on('message', (message: FromGroupThread) => {
        if (message.groupId !== groupId) return;
        if (message.type === 'left') resolve();
        else if (message.type === 'failed') reject(new Error(`${groupId}: ${message.reason}`));
        else if (Date.now() - message.atMs < FRESH_MS) confirm(message.partitions);
      });
    });
    this.post({
      type: 'join',
      groupConfig: { groupId, topic: `${this.name}.${INPUTS[role]}`, partitions },
    });
    return {
      done,
      reached: (partition, offset) => this.post({ type: 'reached', groupId, partition, offset }),
      stop: () => (this.post({ type: 'leave', groupId }), done),
    };
  }

  async close(): Promise<void> {
    clearInterval(this.alive);
    await this.thread?.terminate();
  }

  private start(): Worker {
    this.alive ??= setInterval(() => this.post({ type: 'alive' }), ALIVE_MS);
    const entry = new URL('group-thread.js', import.meta.url);
    return (this.thread ??= new Worker(entry, { workerData: this.access, execArgv: [] }));
  }

  private post(message: ToGroupThread): void {
    this.thread!.postMessage(message);
  }
}
