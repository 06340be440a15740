import type { AlertCandidate } from '../../alerts/study-result.js';
import { limits } from '../../grid/limits.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { readEntry } from '../saved-map.js';
import type { Outbox } from '../stage.js';
import { iso } from './report-times.js';

const SOURCE = 'feed';
const TRACKED_ELEMENTS = 1000;

/** A change of status that the monitor was told of and did not make. */
export interface RejectedStatus {
  /** Such as `line "7"`. */
  element: string;
  /** Such as `outage`. */
  action: string;
  reason: string;
}

interface State {
  /** Of the last result. Each is later than the one before, so that the alerter drops repeats. */
  timeMs: number;
  rejected?: { first: RejectedStatus; lastMs: number; elements: string[] };
  silentSinceMs?: number;
}

/** The `monitor` alerts about the feed. They follow from the log alone. */
export class FeedAlerts {
  private readonly state: State;
  private news = false;
  private ending: string | undefined;

  constructor(entries: CheckpointEntries) {
    this.state = readEntry<State>(entries, 'feed-alerts') ?? { timeMs: 0 };
  }

  get awaitsStatuses(): boolean {
    return this.state.rejected !== undefined;
  }

  reject(status: RejectedStatus, arrivalMs: number): void {
    this.news ||= this.state.rejected === undefined;
    const rejected = (this.state.rejected ??= { first: status, lastMs: arrivalMs, elements: [] });
    const { elements } = rejected;
    rejected.lastMs = arrivalMs;
    if (elements.length <= TRACKED_ELEMENTS && !elements.includes(status.element))
      elements.push(status.element);
  }

  /** A status of this element has been accepted. */
  accept(element: string): void {
    const { rejected } = this.state;
    if (rejected === undefined || rejected.elements.length > TRACKED_ELEMENTS) return;
    rejected.elements = rejected.elements.filter((other) => other !== element);
    if (rejected.elements.length === 0)
      this.end('Each element whose status change was rejected has since had one accepted.');
  }

  setSilence(sinceMs: number | undefined): void {
    this.news ||= sinceMs !== this.state.silentSinceMs;
    this.state.silentSinceMs = sinceMs;
  }

  isDue(nowMs: number): boolean {
    return nowMs - (this.state.rejected?.lastMs ?? NaN) >= limits.rejectedStatusMs;
  }

  tick(nowMs: number): void {
    if (!this.isDue(nowMs)) return;
    this.end(
      `No status change has been rejected for ${limits.rejectedStatusMs / 60_000} minutes. Those that were are still not applied; see the rejections.`,
    );
  }

  publish(out: Outbox, seq: number, arrivalMs: number, hide: (text: string) => string): void {
    if (!this.news) return;
    const { state, ending } = this;
    [this.news, this.ending] = [false, undefined];
    const timeMs = (state.timeMs = Math.max(arrivalMs, state.timeMs + 1));
    const ended = ending === undefined ? undefined : { rejected: { message: ending } };
    const notices = this.notices().map((notice) => ({ ...notice, message: hide(notice.message) }));
    out.send('results', { type: 'bulletin', source: SOURCE, seq, timeMs, notices, ended });
  }

  save(changed: ChangedEntries): void {
    if (this.state.timeMs > 0) changed.set('feed-alerts', JSON.stringify(this.state));
  }

  private end(message: string): void {
    [this.state.rejected, this.ending, this.news] = [undefined, message, true];
  }

  private notices(): AlertCandidate[] {
    const { rejected, silentSinceMs } = this.state;
    const notices: AlertCandidate[] = [];
    if (rejected) {
      const { action, element, reason } = rejected.first;
      notices.push({
        key: 'rejected',
        message: `The ${action} of ${element} was rejected, so the state shown may be wrong: ${reason}. The rejections list any others.`,
        clearedMessage: 'Status changes are no longer being rejected.',
        figures: { kind: 'monitor', severity: 'warning' },
      });
    }
    if (silentSinceMs !== undefined) {
      notices.push({
        key: 'silent',
        message: `The feed has been silent since ${iso(silentSinceMs)}, so the state shown may be out of date.`,
        clearedMessage: 'The feed is heard again, or is no longer watched.',
        figures: { kind: 'monitor', severity: 'critical' },
      });
    }
    return notices;
  }
}
