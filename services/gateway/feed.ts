import { filter, firstValueFrom, fromEvent, startWith, Subject, takeUntil } from 'rxjs';
import type { Alert, StreamMessage } from '../../libs/model/schemas.js';
import { unpack } from '../../libs/stream/codec.js';
import type { ServiceContext } from '../../libs/stream/context.js';
import type { FeedItem } from '../../libs/stream/messages.js';
import { runStage, type Running } from '../../libs/stream/runner.js';
import { View, type Published } from './view.js';

/** Recent alerts stay in memory, already encoded. A subscriber further behind reads the log. */
const RECENT_CHARS = 8 * 1024 * 1024;
const HISTORY_WAIT_MS = 1000;

export const frame = (message: StreamMessage): string => JSON.stringify(message);

/** An alert with its frame, which is encoded once for all subscribers. */
export interface Framed {
  alert: Alert;
  text: string;
}

export const framed = ({ cursor, alert }: Published): Framed => ({
  alert,
  text: frame({ type: 'alert', cursor, alert }),
});

/** Follows the `alerts` topic: the present view, news of its changes, and any alert by its cursor. */
export class Feed {
  view = new View();
  readonly changed = new Subject<void>();
  readonly alerts = new Subject<Published>();
  private readonly recent = new Map<number, Framed>();
  private recentChars = 0;

  constructor(private readonly context: ServiceContext) {}

  start(): Promise<Running> {
    return runStage<FeedItem, View>(
      this.context.backbone,
      {
        name: 'gateway',
        topic: 'alerts',
        decode: unpack,
        restore: (parts) => (this.view = new View(parts, (published) => this.remember(published))),
        afterBatch: () => this.changed.next(),
      },
      this.context,
    );
  }

  /** Resolves to true once the view passes the test, or to false if the signal aborts first. */
  async until(test: (view: View) => boolean, signal: AbortSignal): Promise<boolean> {
    if (signal.aborted) return test(this.view);
    const passes = this.changed.pipe(
      startWith(undefined),
      filter(() => test(this.view)),
      takeUntil(fromEvent(signal, 'abort')),
    );
    return (await firstValueFrom(passes, { defaultValue: 'aborted' })) !== 'aborted';
  }

  recentFrame(cursor: number): Framed | undefined {
    return this.recent.get(cursor);
  }

  /** The frames after `cursor`, from the log, up to where memory or the view takes over. */
  async *history(cursor: number): AsyncGenerator<Framed> {
    const { log } = this.context.backbone;
    const reader = await log.read('alerts', 0, this.view.offsetAfter(cursor));
    try {
      for (;;) {
        const records = await reader.next(HISTORY_WAIT_MS);
        if (records.length === 0) return;
        for (const item of records.flatMap((record) => unpack<FeedItem>(record))) {
          if (item.type !== 'alert' || item.cursor <= cursor) continue;
          yield framed(item);
          if (++cursor === this.view.cursor || this.recent.has(cursor + 1)) return;
        }
      }
    } finally {
      reader.close();
    }
  }

  private remember(published: Published): void {
    const entry = framed(published);
    this.recent.set(published.cursor, entry);
    this.recentChars += entry.text.length;
    while (this.recentChars > RECENT_CHARS) {
      const oldest = published.cursor - this.recent.size + 1;
      this.recentChars -= this.recent.get(oldest)!.text.length;
      this.recent.delete(oldest);
    }
    this.alerts.next(published);
  }
}
