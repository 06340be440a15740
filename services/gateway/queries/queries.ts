import { Thread } from '../../../libs/concurrency/thread.js';
import type {
  Head,
  HistoryTopic,
  Query,
  QueryHost,
  QueryThread,
  TakenSnapshot,
} from '../../../libs/history/protocol.js';
import { messageOf } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import { DroppedError, type Log, type LogReader } from '../../../libs/log/ports.js';
import { Snapshots } from '../../../libs/log/snapshots/snapshots.js';
import { HttpError } from '../http-error.js';

const READ_WAIT_MS = 1000;

/** An error loses its class on the way to the thread. */
function nullIfDropped(error: unknown): null {
  if (error instanceof DroppedError) return null;
  throw error;
}

/** The gateway's side of the query thread, which starts with the first query, and again if it dies. */
export class Queries {
  private thread: Thread<QueryThread> | undefined;
  private waiting = 0;
  private readonly readers = new Map<HistoryTopic, { reader: LogReader; next: number }>();

  constructor(
    private readonly log: Log,
    private readonly entry: URL,
  ) {}

  /** The text of the answer, in pieces. Aborting the signal stops the work, too. */
  async ask(query: Query, signal: AbortSignal): Promise<string[]> {
    signal.throwIfAborted();
    if (this.waiting >= limits.inquiries) {
      throw new HttpError(429, `${limits.inquiries} questions are waiting already`);
    }
    this.thread ??= this.start();
    this.waiting++;
    const reply = await this.thread
      .call('answer', query, signal)
      .catch((error: unknown) => {
        signal.throwIfAborted();
        throw new HttpError(500, `the thread that answers questions ended: ${messageOf(error)}`);
      })
      .finally(() => this.waiting--);
    if ('fault' in reply) throw new HttpError(reply.status, reply.fault);
    return reply.pieces;
  }

  /** Works the state at `head` out from the newest snapshot. */
  snapshot(head: Head, signal: AbortSignal): Promise<TakenSnapshot | undefined> {
    signal.throwIfAborted();
    return (this.thread ??= this.start()).call('snapshot', head, signal);
  }

  async close(): Promise<void> {
    await this.thread?.stop();
    for (const { reader } of this.readers.values()) reader.close();
    this.readers.clear();
  }

  private start(): Thread<QueryThread> {
    const snapshots = new Snapshots(this.log);
    const host: QueryHost = {
      read: ({ topic, from }) => this.read(topic, from).catch(nullIfDropped),
      section: ({ snapshot, name }) => snapshots.read(snapshot, name).catch(nullIfDropped),
      kept: () => snapshots.kept(),
    };
    const thread = new Thread<QueryThread>(this.entry, host);
    const forget = () => (this.thread = undefined);
    thread.done.then(forget, forget);
    return thread;
  }

  /** A reader is kept for as long as the thread reads on from where it left off. */
  private async read(topic: HistoryTopic, from: number) {
    let open = this.readers.get(topic);
    this.readers.delete(topic);
    if (open?.next !== from) {
      open?.reader.close();
      open = { reader: await this.log.read(topic, 0, from), next: from };
    }
    const { reader } = open;
    const records = await reader.next(READ_WAIT_MS).catch((error: unknown) => {
      reader.close();
      throw error;
    });
    if (this.thread === undefined) reader.close();
    else this.readers.set(topic, { reader, next: (records.at(-1)?.offset ?? from - 1) + 1 });
    return records;
  }
}
