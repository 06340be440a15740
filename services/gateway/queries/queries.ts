import { Worker } from 'node:worker_threads';
import type {
  FromWorker,
  HistoryTopic,
  Query,
  Reply,
  ToWorker,
} from '../../../libs/history/protocol.js';
import { messageOf } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Log, LogReader } from '../../../libs/log/ports.js';
import { HttpError } from '../http-error.js';

const READ_WAIT_MS = 1000;

/** The gateway's side of its desk. The thread starts with the first question, and again if it dies. */
export class Queries {
  private thread: Worker | undefined;
  private asked = 0;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private readonly readers = new Map<HistoryTopic, { reader: LogReader; next: number }>();

  constructor(
    private readonly log: Log,
    private readonly entry: URL,
  ) {}

  /** The text of the answer, in pieces. Aborting the signal stops the work, too. */
  async ask(question: Query, signal: AbortSignal): Promise<string[]> {
    signal.throwIfAborted();
    if (this.waiting.size >= limits.inquiries) {
      throw new HttpError(429, `${limits.inquiries} questions are waiting already`);
    }
    const id = this.asked++;
    const post = (message: ToWorker) => this.thread?.postMessage(message);
    const reply = await new Promise<Reply | undefined>((resolve) => {
      signal.addEventListener('abort', () => resolve(undefined));
      this.waiting.set(id, resolve);
      this.thread ??= this.start();
      post({ type: 'ask', id, question });
    });
    this.waiting.delete(id);
    if (reply === undefined) {
      post({ type: 'cancel', id });
      throw signal.reason;
    }
    if ('fault' in reply) throw new HttpError(reply.status, reply.fault);
    return reply.pieces;
  }

  async close(): Promise<void> {
    await this.thread?.terminate();
    for (const { reader } of this.readers.values()) reader.close();
  }

  private start(): Worker {
    const thread = new Worker(this.entry, { execArgv: [] });
    let fault = 'it was stopped';
    thread.on('message', (message: FromWorker) => {
      if (message.type === 'reply') return this.waiting.get(message.id)?.(message.reply);
      const answer = (reply: Omit<ToWorker & { type: 'records' }, 'type'>) =>
        thread.postMessage({ type: 'records', ...reply });
      this.read(message.topic, message.from).then(
        (records) => answer({ records }),
        (error: unknown) => answer({ records: [], fault: messageOf(error) }),
      );
    });
    thread.on('error', (error) => (fault = error.message));
    thread.on('exit', () => {
      this.thread = undefined;
      const reply = { status: 500, fault: `the thread that answers questions ended: ${fault}` };
      for (const deliver of this.waiting.values()) deliver(reply);
    });
    return thread;
  }

  /** A reader is kept for as long as the desk reads on from where it left off. */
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
