import { studySource } from '../../libs/alerts/study-result.js';
import { resolveThresholds, type Thresholds } from '../../libs/alerts/thresholds.js';
import type { Grid } from '../../libs/grid/grid.js';
import type { CheckpointEntries } from '../../libs/log/ports.js';
import { PackingOutbox } from '../../libs/stages/codec.js';
import type { Messages, Operation } from '../../libs/stages/messages.js';
import { restoreGrid } from '../../libs/stages/saved-grid.js';
import { readEntry } from '../../libs/stages/saved-map.js';
import { LiveGrid } from '../../libs/studies/live-grid.js';
import { liveStudies } from '../../libs/studies/registry.js';
import { StudyScheduler } from '../../libs/studies/scheduler.js';
import type { Totals } from '../../libs/topology/totals.js';
import { applyOperation } from './operations.js';
import { ResultPublisher } from './result-publisher.js';
import type { Followed, FromThread } from './study-protocol.js';

/** Keeps a reply within one record even if every id is as long as allowed. */
const REPORT_ROWS = 500;

/** A study thread's own copy of one partition, so that a study never holds up the shard. */
export class Replica {
  private readonly grid: Grid;
  private live: LiveGrid;
  private scheduler: StudyScheduler;
  private readonly publishers = new Map<string, ResultPublisher>();
  private thresholds: Thresholds;
  private settled = true;

  constructor(
    private readonly partition: number,
    entries: CheckpointEntries,
    private seq: number,
    private readonly post: (message: FromThread) => void,
  ) {
    this.grid = restoreGrid(entries);
    this.thresholds = resolveThresholds(readEntry(entries, 'thresholds'));
    this.live = new LiveGrid(this.grid);
    this.scheduler = this.startStudies();
  }

  follow({ operation, last, seq, totals }: Followed): void {
    this.settled = last;
    this.seq = seq;
    if (operation.type !== 'report') this.apply(operation);
    // A request that is met again after a restart has long been given up.
    else if (operation.expiresMs > Date.now()) this.answer(operation.request, totals!);
  }

  /** Does one turn of work, unless it is in the middle of a step. Returns whether any is left. */
  work(): boolean {
    if (!this.settled) return false;
    this.settle();
    return this.scheduler.work(this.seq, this.thresholds);
  }

  close(): void {
    for (const publisher of this.publishers.values()) publisher.cancel();
  }

  private startStudies(): StudyScheduler {
    const { partition, post } = this;
    const studies = liveStudies.map((Study) => this.live.attach((view) => new Study(view)));
    return new StudyScheduler(studies, {
      ran: (run, seconds) => post({ type: 'studied', partition, seq: this.seq, run, seconds }),
      failed: (reason) => post({ type: 'failed', partition, seq: this.seq, reason }),
      found: (task, findings) => this.publisherOf(task).announce(this.seq, findings),
    });
  }

  private settle(): void {
    if (!this.live.outgrown) return this.live.settle();
    this.live = new LiveGrid(this.grid);
    this.scheduler = this.startStudies();
  }

  private apply(operation: Operation): void {
    this.scheduler.invalidate();
    if (operation.type === 'thresholds') this.thresholds = resolveThresholds(operation.thresholds);
    else applyOperation(this.live, operation);
  }

  private publisherOf(task: string): ResultPublisher {
    const publisher =
      this.publishers.get(task) ??
      new ResultPublisher(studySource(task, this.partition), this.grid, (result) =>
        this.send('results', result),
      );
    this.publishers.set(task, publisher);
    return publisher;
  }

  private answer(request: string, totals: Totals): void {
    const { partition, seq } = this;
    this.settle();
    const reason = this.scheduler.updateReports();
    if (reason !== undefined)
      return this.send('reports', { type: 'failed', request, partition, reason });
    let index = 0;
    for (const part of this.scheduler.report(REPORT_ROWS)) {
      this.send('reports', { type: 'part', request, partition, index: index++, part });
    }
    this.send('reports', { type: 'end', request, partition, seq, totals });
  }

  private send<T extends 'reports' | 'results'>(topic: T, message: Messages[T]): void {
    const outbox = new PackingOutbox();
    outbox.send(topic, message);
    this.post({ type: 'reply', partition: this.partition, records: outbox.take() });
  }
}
