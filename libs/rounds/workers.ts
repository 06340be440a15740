// The study workers of a cluster, as a shard's process knows them from their heartbeats.
import { randomUUID } from 'node:crypto';
import { limits } from '../grid/limits.js';
import type { Log } from '../log/ports.js';
import type { RoundMessage } from '../studies/security/live/protocol.js';
import type { Dispatcher, Slice, Solver } from './dispatcher.js';
import { Assembly, piecesOf, recordOf } from './pieces.js';

type Heartbeat = RoundMessage & { type: 'worker' };

export const WORKER_HEARTBEAT_MS = 500;

interface Ticket {
  worker: Worker;
  assembly: Assembly;
  resolve(solved: string): void;
  reject(error: unknown): void;
}

class Worker implements Solver {
  readonly capacity: number;
  /** Counted by our own checks, so that a pause of this process is not taken for the worker's. */
  silentMs = 0;
  /** Heartbeats in a row that called it idle since it was last given a slice. */
  idleBeats = 0;
  sent = new WeakSet<Slice['job']>();

  constructor(
    private readonly address: Heartbeat,
    private readonly log: Log,
    private readonly tickets: Map<string, Ticket>,
  ) {
    // One more than it can work on, which is then on its way meanwhile.
    this.capacity = address.threads + 1;
  }

  solve({ job, index, count }: Slice): Promise<string> {
    const { worker, partition } = this.address;
    const ticket = randomUUID();
    const pieces = this.sent.has(job) ? [] : piecesOf(job.text);
    const about = { worker, job: job.id };
    const records = [
      ...pieces.map((piece) => recordOf('slices', { type: 'job', ...about, ...piece }, partition)),
      recordOf('slices', { type: 'slice', ...about, ticket, index, count }, partition),
    ];
    this.sent.add(job);
    this.idleBeats = 0;
    return new Promise<string>((resolve, reject) => {
      this.tickets.set(ticket, { worker: this, assembly: new Assembly(), resolve, reject });
      this.log.append(records).catch(reject);
    }).finally(() => this.tickets.delete(ticket));
  }

  giveUp(reason: string): void {
    this.sent = new WeakSet();
    for (const ticket of this.tickets.values()) {
      if (ticket.worker === this) ticket.reject(new Error(reason));
    }
  }
}

export class Workers {
  private readonly byName = new Map<string, Worker>();
  private readonly tickets = new Map<string, Ticket>();

  constructor(
    private readonly log: Log,
    private readonly dispatcher: Dispatcher,
    private readonly onChange: (count: number) => void,
  ) {}

  receive(message: RoundMessage): void {
    if (message.type === 'worker') return this.hear(message);
    if (message.type === 'left') return this.drop(message.worker);
    const ticket = message.type === 'wanted' ? undefined : this.tickets.get(message.ticket);
    if (ticket && message.type === 'failed') {
      ticket.worker.sent = new WeakSet();
      ticket.reject(new Error(message.reason));
    } else if (ticket && message.type === 'solved') {
      const solved = ticket.assembly.add(message);
      if (solved !== undefined) ticket.resolve(solved);
    }
  }

  /** Call every `WORKER_HEARTBEAT_MS`. */
  check(): void {
    for (const [name, worker] of this.byName) {
      if ((worker.silentMs += WORKER_HEARTBEAT_MS) > limits.workerSilenceMs) this.drop(name);
    }
  }

  private hear(heartbeat: Heartbeat): void {
    const worker = this.byName.get(heartbeat.worker);
    if (worker === undefined) {
      const joined = new Worker(heartbeat, this.log, this.tickets);
      this.onChange(this.byName.set(heartbeat.worker, joined).size);
      return this.dispatcher.join(joined);
    }
    worker.silentMs = 0;
    worker.idleBeats = heartbeat.idle ? worker.idleBeats + 1 : 0;
    const isLost = worker.idleBeats * WORKER_HEARTBEAT_MS >= limits.workerSilenceMs;
    if (isLost) worker.giveUp('the slice did not reach the worker');
  }

  private drop(name: string): void {
    const worker = this.byName.get(name);
    if (worker === undefined) return;
    this.byName.delete(name);
    this.onChange(this.byName.size);
    this.dispatcher.leave(worker);
    worker.giveUp('the worker has gone');
  }
}
