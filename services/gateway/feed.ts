import { filter, firstValueFrom, fromEvent, startWith, Subject, takeUntil } from 'rxjs';
import { limits } from '../../libs/grid/limits.js';
import { unpack } from '../../libs/stages/codec.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import { showLag } from '../../libs/runtime/lag-metrics.js';
import type { FeedItem } from '../../libs/stages/messages.js';
import { DroppedError, type LogRecord } from '../../libs/log/ports.js';
import type { SnapshotMoment } from '../../libs/log/snapshots/index-entry.js';
import { Snapshots } from '../../libs/log/snapshots/snapshots.js';
import type { Progress } from '../../libs/runtime/progress.js';
import { runStage, type Running } from '../../libs/runtime/runner.js';
import {
  followHealth,
  healthRecord,
  HEARTBEAT_MS,
  type StageHealth,
} from '../../libs/runtime/stage-health.js';
import { troublesOf, TroubleWatch } from '../../libs/runtime/troubles.js';
import { Framed, RecentAlerts } from './recent-alerts.js';
import { View, type Published } from '../../libs/stages/gateway/view.js';

const HISTORY_WAIT_MS = 1000;

const dropped = (cursor: number, why: string) =>
  new DroppedError(
    `the alerts after cursor ${cursor} are no longer kept: ${why}; connect without a cursor to get those that stand`,
  );

/** Follows the `alerts` topic: the present view, news of its changes, and any alert by its cursor. */
export class Feed {
  view = new View();
  readonly changed = new Subject<void>();
  readonly alerts = new Subject<Published>();
  private readonly recent = new RecentAlerts();
  private progress: Progress | undefined;
  private health: StageHealth | undefined;

  private readonly watch: TroubleWatch;
  private readonly snapshots: Snapshots;

  constructor(private readonly context: ServiceContext) {
    this.watch = new TroubleWatch('gateway', context.logger);
    this.snapshots = new Snapshots(context.storage.log);
  }

  /** Why nothing can reach this gateway, while that is so. */
  get lost(): string | undefined {
    if (
      !this.health?.isSilent('alerter') &&
      !(this.lagging && this.progress!.behind === Infinity)
    ) {
      return undefined;
    }
    return this.progress!.behind === Infinity ? 'the log is out of reach' : 'the alerter is silent';
  }

  get lagging(): boolean {
    return this.progress !== undefined && this.progress.lagMs >= limits.stageLagMs;
  }

  start(): Promise<Running> {
    const { storage, metrics } = this.context;
    const supervisor = new Supervisor();
    return supervisor.assemble(async () => {
      const running = supervisor.add(
        await runStage<FeedItem, View>(
          storage,
          {
            name: 'gateway',
            topic: 'alerts',
            shared: true,
            decode: (record) => this.decode(record),
            restore: (entries) =>
              (this.view = new View(entries, (published) => this.alerts.next(published))),
            afterBatch: () => this.announce(),
          },
          this.context,
        ),
      );
      const progress = (this.progress = running.progress);
      showLag(metrics, 'gateway', progress, supervisor);
      const health = (this.health = await followHealth(storage, supervisor));
      supervisor.every(HEARTBEAT_MS, () => {
        this.watch.look([...running.troubles(), ...troublesOf({ output: storage.log.trouble })]);
        this.announce();
      });
      this.recordSilence(health, supervisor);
    });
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
    return cursor <= this.view.cursor ? this.recent.get(cursor) : undefined;
  }

  /** Where history begins. */
  async oldest(): Promise<Pick<SnapshotMoment, 'seq' | 'cursor'>> {
    const { whole, snapshots } = await this.snapshots.kept();
    if (whole) return { seq: 0, cursor: 0 };
    return snapshots.at(0)?.moment ?? { seq: this.view.summary.seq, cursor: this.view.cursor };
  }

  /** Throws if the alerts after `cursor` are no longer kept. */
  async requireCursor(cursor: number): Promise<void> {
    if (cursor >= this.view.cursor) return;
    const oldest = await this.oldest();
    if (cursor < oldest.cursor)
      throw dropped(cursor, `history begins after cursor ${oldest.cursor}`);
  }

  /** The frames after `cursor`, from the log, up to where memory or the view takes over. */
  async *history(cursor: number): AsyncGenerator<Framed> {
    const { log } = this.context.storage;
    const { start } = await log.bounds('alerts', 0);
    const reader = await log.read('alerts', 0, Math.max(start, this.view.offsetAfter(cursor)));
    try {
      for (;;) {
        const records = await reader.next(HISTORY_WAIT_MS);
        if (records.length === 0) return;
        for (const item of records.flatMap((record) => unpack<FeedItem>(record))) {
          if (item.type !== 'alert' || item.cursor <= cursor) continue;
          if (item.cursor > cursor + 1) throw dropped(cursor, `the oldest is ${item.cursor}`);
          yield new Framed(JSON.stringify(item), item.alert);
          if (++cursor === this.view.cursor || this.recent.get(cursor + 1)) return;
        }
      }
    } finally {
      reader.close();
    }
  }

  private announce(): void {
    const { lost } = this;
    const before = this.view.stale;
    if (lost) this.view.stale = `The gateway has lost its feed: ${lost}.`;
    else if (this.lagging) this.view.stale = 'The gateway is catching up.';
    else this.view.stale = this.health?.stale ?? this.watch.stale;
    const { stale } = this.view;
    if (stale && stale !== before) this.context.logger.warn({ reason: stale }, 'stale');
    if (before && !stale) this.context.logger.info('no longer stale');
    this.changed.next();
  }

  /** A silent alerter cannot report itself. Its successor publishes this, and then clears it. */
  private recordSilence(health: StageHealth, supervisor: Supervisor): void {
    let wasSilent = false;
    supervisor.every(HEARTBEAT_MS, async () => {
      const isNew = !wasSilent;
      wasSilent = health.isSilent('alerter');
      if (!wasSilent || !isNew) return;
      await this.context.storage.log.append([healthRecord(health.candidates(), Date.now())]);
    });
  }

  /** Parses a record, and remembers the lines of the alerts that are new. */
  private *decode({ value }: LogRecord): Generator<FeedItem> {
    const texts: string[] = [];
    let cursor = Math.max(this.recent.cursor, this.view.cursor);
    for (const line of value.split('\n')) {
      const item = JSON.parse(line) as FeedItem;
      if (item.type === 'alert' && item.cursor === cursor + 1) {
        texts.push(line);
        cursor++;
      }
      yield item;
    }
    if (texts.length > 0) this.recent.add(texts, cursor, value.length);
  }
}
