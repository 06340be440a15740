import { randomUUID } from 'node:crypto';
import type { EventResult } from '../alerts/schemas.js';
import { controlRecord, eventRecord } from '../stages/codec.js';
import { follow } from './follow.js';
import type { Control, Receipt } from '../stages/messages.js';
import type { Log, NewRecord } from '../log/ports.js';
import type { Running } from './runner.js';

/**
 * Calls `giveUp`, in a later turn, if a wait must end; or throws if it may not begin. Returns its
 * own cancellation. An AbortSignal for each request would cost more than judging its event.
 */
export type Watch = (giveUp: (reason: Error) => void) => () => void;

/** Writes to the `events` topic, and waits for the router's receipts. */
export class Producer {
  /** The newest step that a receipt to this producer has named. */
  step = 0;
  private readonly name = randomUUID().slice(0, 8);
  private issued = 0;
  private readonly waiting = new Map<string, (receipt: Receipt) => void>();

  constructor(private readonly log: Log) {}

  /** Records that await their receipt. */
  get pending(): number {
    return this.waiting.size;
  }

  start(): Promise<Running> {
    return follow(this.log, 'receipts', (receipt) => {
      const deliver = this.waiting.get(receipt.ticket);
      if (deliver === undefined) return;
      this.waiting.delete(receipt.ticket);
      this.step = Math.max(this.step, receipt.step);
      deliver(receipt);
    });
  }

  /** Each text is one event. Resolves once all are durable and judged. */
  async submit(texts: string[], watch: Watch): Promise<EventResult[]> {
    const receipts = await this.send(texts, eventRecord, watch);
    return receipts.map((receipt) => receipt.result!);
  }

  async control(control: Control, signal: AbortSignal): Promise<Receipt> {
    signal.throwIfAborted();
    const [receipt] = await this.send([control], controlRecord, (giveUp) => {
      const abort = () => giveUp(signal.reason as Error);
      signal.addEventListener('abort', abort);
      return () => signal.removeEventListener('abort', abort);
    });
    return receipt;
  }

  private send<T>(
    items: T[],
    toRecord: (item: T, ticket: string) => NewRecord,
    watch: Watch,
  ): Promise<Receipt[]> {
    if (items.length === 0) return Promise.resolve([]);
    return new Promise((resolve, reject) => {
      const tickets = items.map(() => `${this.name}-${this.issued++}`);
      const receipts: Receipt[] = [];
      let missing = items.length;
      const fail = (error: Error) => {
        for (const ticket of tickets) this.waiting.delete(ticket);
        unwatch();
        reject(error);
      };
      const unwatch = watch(fail);
      tickets.forEach((ticket, index) =>
        this.waiting.set(ticket, (receipt) => {
          receipts[index] = receipt;
          if (--missing > 0) return;
          unwatch();
          resolve(receipts);
        }),
      );
      this.log.append(items.map((item, index) => toRecord(item, tickets[index]))).catch(fail);
    });
  }
}
