import { MONITOR_SOURCE, type StudyResult } from '../../alerts/study-result.js';
import type { FeedItem, Result } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { readEntry } from '../saved-map.js';
import type { Outbox, Stage } from '../stage.js';
import { Alerter } from './alerter.js';
import { Continuity } from './continuity.js';

type Standing = Pick<StudyResult, 'timeMs' | 'notices'>;

/** The alerter as it runs on a log: checked for gaps, and watched for the metrics and the watchdog. */
export class WatchedAlerter implements Stage<Result> {
  /** The watchdog's result that is in force. */
  standing: Standing;
  /** The arrivals of the events that have alerted. Whoever reads them empties the list. */
  readonly alertedMs: number[] = [];
  private readonly alerter: Alerter;
  private readonly continuity: Continuity;
  private readonly arrivalsMs = new Map<number, number>();
  private alerted = false;
  private current!: Result;
  private out!: Outbox;
  private readonly tap: Outbox = {
    send: (topic, message, partition) => {
      if (topic === 'alerts') this.observe(message as FeedItem);
      this.out.send(topic, message, partition);
    },
  };

  constructor(entries: CheckpointEntries) {
    this.alerter = new Alerter(entries);
    this.continuity = new Continuity(entries);
    this.standing = readEntry<Standing>(entries, 'watchdog') ?? { timeMs: 0, notices: [] };
  }

  get settled(): boolean {
    return this.alerter.settled;
  }

  apply(result: Result, out: Outbox): void {
    if (result.type !== 'bulletin') {
      const isNew = this.continuity.check(result);
      if (isNew && result.type === 'step') this.arrivalsMs.set(result.step, result.arrivalMs);
    }
    this.current = result;
    this.out = out;
    this.alerter.apply(result, this.tap);
  }

  save(changed: ChangedEntries): void {
    this.alerter.save(changed);
    this.continuity.save(changed);
    changed.set('watchdog', JSON.stringify(this.standing));
  }

  private observe(item: FeedItem): void {
    if (item.type === 'summary') {
      if (item.heard?.source === MONITOR_SOURCE) this.standing = this.current as StudyResult;
      const arrivalMs = this.arrivalsMs.get(item.step);
      this.arrivalsMs.delete(item.step);
      if (this.alerted && arrivalMs !== undefined) this.alertedMs.push(arrivalMs);
    }
    this.alerted = item.type === 'alert';
  }
}
