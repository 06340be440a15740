import type { TrendRecord } from './trend.js';
import type { Alert, Summary } from '../../alerts/schemas.js';
import { addTotals, summarise } from '../../topology/totals.js';
import { unpack } from '../../stages/codec.js';
import type { FeedItem } from '../../stages/messages.js';
import type { LogRecord } from '../../log/ports.js';
import type { RestorePoint, Rebuilt } from './timeline.js';

/** A seq, or else the newest; and the step beyond which the log is not known to go. */
export interface Target {
  seq?: number;
  headStep: number;
  /** The last alert that is known to have been published. */
  headCursor?: number;
}

interface Place {
  tick: number;
  step: number;
  summary: Summary;
  /** The time of the last event, and the latest time of any so far. */
  eventMs?: number;
  latestMs: number;
}

const isBeyond = ({ summary }: Place, { seq = Infinity }: Target) => summary.seq > seq;

/**
 * The summary and the alerts that stood at a moment, as the `alerts` topic really published them.
 * A moment lasts until the next event, so it includes what the studies found in between.
 */
export class PastAlerts implements Rebuilt<Target> {
  offset = 0;
  place: Place = { tick: 0, step: 0, summary: summarise(0, addTotals([])), latestMs: 0 };
  standing = new Map<string, Alert>();
  /** Told of each summary. A copy has none. */
  trend: TrendRecord | undefined;
  cursor = 0;
  /** Alerts whose summary has not been taken in. */
  private incoming: Alert[] = [];
  private stoppedAt: Target | undefined;

  static restore(saved: string): PastAlerts {
    const { standing, ...rest } = JSON.parse(saved) as { standing: Alert[] };
    return Object.assign(new PastAlerts(), rest, {
      standing: new Map(standing.map((alert) => [alert.id, alert])),
    });
  }

  save(): string {
    const { offset, place, cursor, incoming } = this;
    return JSON.stringify({
      offset,
      place,
      cursor,
      incoming,
      standing: [...this.standing.values()],
    });
  }

  hasReached(target: Target): boolean {
    const { headStep, headCursor = 0 } = target;
    const takenIn = this.cursor - this.incoming.length;
    return this.stoppedAt === target || (this.place.step >= headStep && takenIn >= headCursor);
  }

  isPast(target: Target): boolean {
    return isBeyond(this.place, target);
  }

  feed(record: LogRecord, target: Target): void {
    for (const item of unpack<FeedItem>(record)) {
      if (item.type === 'alert') {
        if (item.cursor > this.cursor) this.incoming.push(item.alert);
        this.cursor = Math.max(this.cursor, item.cursor);
      } else if (item.tick > this.place.tick) {
        const { tick, step, summary, eventMs = this.place.eventMs } = item;
        const latestMs = Math.max(this.place.latestMs, eventMs ?? 0);
        const place = { tick, step, summary, eventMs, latestMs };
        if (isBeyond(place, target)) return void (this.stoppedAt = target);
        this.place = place;
        if (item.eventMs !== undefined) this.trend?.add(summary, latestMs);
        if (item.heard) this.trend?.addStatus(item.heard, latestMs);
        for (const alert of this.incoming.splice(0)) {
          if (alert.state === 'cleared') this.standing.delete(alert.id);
          else this.standing.set(alert.id, alert);
        }
      }
    }
    this.offset = record.offset + 1;
  }

  capture(): RestorePoint<Target, this> {
    const kept = this.copy();
    return {
      offset: kept.offset,
      isPast: (target) => kept.isPast(target),
      restore: () => kept.copy() as this,
    };
  }

  private copy(): PastAlerts {
    const copy = Object.assign(new PastAlerts(), this as PastAlerts);
    copy.trend = undefined;
    copy.standing = new Map(this.standing);
    copy.incoming = [...this.incoming];
    return copy;
  }
}
