import type { Alert } from '../../alerts/schemas.js';
import { toSubmission } from '../../stages/codec.js';
import type { CheckpointEntries, LogRecord } from '../../log/ports.js';
import { Stages, type Snapshot } from '../replay/stages.js';
import { OutageOnsets } from '../shift/onsets.js';
import type { Clock } from './clock.js';
import type { EventTimes } from './event-times.js';
import type { Journal } from './journal.js';
import type { RestorePoint, Rebuilt } from './timeline.js';

export type SavedPast = Snapshot & { extras: CheckpointEntries };

/** What the state at the head notes of all that passes. */
export interface Notes {
  journal: Journal;
  times: EventTimes;
  clock: Clock;
}

/** The grid at a step, rebuilt from the `events` topic by the live service's own stages. */
export class PastGrid implements Rebuilt<number> {
  readonly stages: Stages;
  readonly onsets: OutageOnsets;
  notes: Notes | undefined;
  /** Told of each record that takes a `seq`. */
  onAccepted: ((record: LogRecord, isEvent: boolean) => void) | undefined;
  private record!: LogRecord;

  constructor(
    public offset = 0,
    from?: SavedPast,
  ) {
    const stages = (this.stages = new Stages(1, from));
    this.onsets = new OutageOnsets(from?.extras.get('onsets'));
    stages.onChange = (change, seq) => {
      this.onsets.add(change);
      this.notes?.journal.add(change, seq, this.record.timeMs);
    };
    stages.onStep = (header) => {
      this.onsets.addStep(header);
      this.notes?.journal.addStep(header);
      if (header.event && header.seq > stages.summary.seq)
        this.notes?.times.add(this.record.offset, header.event.timeMs, header.arrivalMs);
    };
  }

  hasReached(step: number): boolean {
    return this.stages.router.position.step >= step;
  }

  isPast(step: number): boolean {
    return this.stages.router.position.step > step;
  }

  /** Returns the alerts that the record raised, updated or cleared. */
  feed(record: LogRecord): Alert[] {
    const { seq } = this.stages.summary;
    this.record = record;
    this.notes?.clock.note(record.timeMs, seq);
    const { result, alerts } = this.stages.feed(toSubmission(record));
    this.offset = record.offset + 1;
    if (this.stages.summary.seq > seq) this.onAccepted?.(record, result !== undefined);
    return alerts;
  }

  save(): SavedPast {
    return { ...this.stages.snapshot(), extras: new Map([['onsets', this.onsets.save()]]) };
  }

  capture(): RestorePoint<number, this> | undefined {
    const { offset, stages } = this;
    if (!stages.router.settled) return undefined;
    const { step } = stages.router.position;
    const saved = this.save();
    return {
      offset,
      isPast: (target) => step > target,
      restore: () => new PastGrid(offset, saved) as this,
    };
  }
}
