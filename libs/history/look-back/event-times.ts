import type { Clock } from './clock.js';

export interface TimedEvent {
  seq: number;
  /** In the `events` topic. */
  offset: number;
  timeMs: number;
}

/** Offset, time, and 1 if that is the event's own time or 0 if it is its arrival. */
const FIELDS = 3;

/** When each of a run of events happened. */
export class EventTimes {
  private values: number[] = [];

  constructor(public afterSeq: number) {}

  static restore(saved: string): EventTimes {
    const { afterSeq, values } = JSON.parse(saved) as { afterSeq: number; values: number[] };
    return Object.assign(new EventTimes(afterSeq), { values });
  }

  save(): string {
    return JSON.stringify({ afterSeq: this.afterSeq, values: this.values });
  }

  add(offset: number, timeMs: number | undefined, arrivalMs: number): void {
    this.values.push(offset, timeMs ?? arrivalMs, Number(timeMs !== undefined));
  }

  /** Forgets those that a snapshot now holds. */
  dropUpTo(seq: number): void {
    const count = Math.min(seq - this.afterSeq, this.values.length / FIELDS);
    if (count <= 0) return;
    this.values = this.values.slice(count * FIELDS);
    this.afterSeq += count;
  }

  *events(clock?: Clock): Generator<TimedEvent & { dated: boolean }> {
    const { values } = this;
    for (let at = 0, seq = this.afterSeq + 1; at < values.length; at += FIELDS, seq++) {
      const dated = values[at + 2] === 1;
      const timeMs = dated || !clock ? values[at + 1] : clock.corrected(values[at + 1], seq);
      yield { seq, offset: values[at], timeMs, dated };
    }
  }
}
