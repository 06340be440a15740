import { Journal } from './journal.js';
import { toSubmission } from '../../stages/codec.js';
import type { LogRecord } from '../../log/ports.js';
import { Stages, type Snapshot } from '../replay/stages.js';
import type { RestorePoint, Rebuilt } from './timeline.js';

/** The grid at a step, rebuilt from the `events` topic by the live service's own stages. */
export class PastGrid implements Rebuilt<number> {
  readonly stages: Stages;
  /** Told of each record that takes a `seq`. */
  onAccepted: ((record: LogRecord, isEvent: boolean) => void) | undefined;
  private arrivalMs = 0;

  constructor(
    public offset = 0,
    from?: Snapshot,
  ) {
    this.stages = new Stages(1, from);
  }

  /** Notes every change from here on. */
  startJournal(): Journal {
    const journal = new Journal();
    this.stages.onChange = (change, seq) => journal.add(change, seq, this.arrivalMs);
    return journal;
  }

  hasReached(step: number): boolean {
    return this.stages.router.position.step >= step;
  }

  isPast(step: number): boolean {
    return this.stages.router.position.step > step;
  }

  feed(record: LogRecord): void {
    const { seq } = this.stages.summary;
    this.arrivalMs = record.timeMs;
    const { result } = this.stages.feed(toSubmission(record));
    this.offset = record.offset + 1;
    if (this.stages.summary.seq > seq) this.onAccepted?.(record, result !== undefined);
  }

  capture(): RestorePoint<number, this> | undefined {
    const { offset, stages } = this;
    if (!stages.router.settled) return undefined;
    const { step } = stages.router.position;
    const snapshot = stages.snapshot();
    return {
      offset,
      isPast: (target) => step > target,
      restore: () => new PastGrid(offset, snapshot) as this,
    };
  }
}
