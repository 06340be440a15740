import { causeOf } from '../../alerts/cause.js';
import type { Cause } from '../../alerts/schemas.js';
import type { ParsedEvent } from '../../events/events.js';
import type { DoubtNews } from '../../events/telemetry/schemas.js';
import type { Change } from '../../grid/change.js';
import { quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { nestsTooDeep } from '../../grid/json.js';
import { limits } from '../../grid/limits.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import type { Dispatch } from './dispatch.js';
import { FeedAlerts } from './feed-alerts.js';
import type { Placement } from './placement.js';
import { elementWords } from './rejected-status.js';
import { isStatus, ReportTimes } from './report-times.js';
import { ScanStep } from './telemetry/scan-step.js';
import { Telemetry } from './telemetry/telemetry.js';

/** The values of an accepted scan that were not used. */
export interface Remainder {
  reason: string;
  text: string;
}

/** Applies accepted events to the router's grid, and keeps what it knows of their feed. */
export class Intake {
  readonly times: ReportTimes;
  readonly alerts: FeedAlerts;
  readonly telemetry: Telemetry;

  constructor(
    private readonly grid: Grid,
    private readonly placement: Placement,
    entries: CheckpointEntries,
  ) {
    this.times = new ReportTimes(grid, entries);
    this.alerts = new FeedAlerts(entries);
    this.telemetry = new Telemetry(grid, this.times, this.alerts, entries);
  }

  /** Without `arrivalMs`, the changes' times are taken as they are, as version 1 of the rules does. */
  takeChanges(
    { id, timeMs, cause, batch, changes }: ParsedEvent,
    dispatch: Dispatch,
    arrivalMs?: number,
  ): void {
    const causes: Cause[] = [];
    for (const change of changes) {
      if (causes.length < limits.alertListedCauses) causes.push(causeOf(this.grid, change));
      this.apply(change, dispatch, arrivalMs);
    }
    if (batch) {
      const brief = changes.map(({ kind, action, id, cause }) => ({ kind, action, id, cause }));
      for (const to of dispatch.partitions) dispatch.send(to, { type: 'batch', changes: brief });
    }
    dispatch.finish({ event: { id, timeMs, cause, changes: causes, changeCount: changes.length } });
  }

  /** A scan or an override. Returns the news of doubts that did not fit its step. */
  takeValues(
    event: ParsedEvent,
    dispatch: Dispatch,
    arrivalMs: number,
  ): { remainder?: Remainder; doubts: DoubtNews[][] } {
    const { telemetry } = this;
    const { id, order } = event;
    let { cause, timeMs } = event;
    let remainder: Remainder | undefined;
    const step = new ScanStep(this.grid, dispatch, {
      apply: (change) => {
        timeMs ??= change.timeMs;
        this.apply(change, dispatch, arrivalMs);
      },
      ownerOf: (bus) => this.placement.ownerOf(bus),
      sourceChanged: () => telemetry.noteSource(),
    });
    if (order) {
      telemetry.obey(order, cause, step, arrivalMs);
      const done = order.value === undefined ? 'released' : 'overridden';
      cause = `point ${order.point} ${done}${order.by ? ` by ${order.by}` : ''}${cause ? `: ${cause}` : ''}`;
    } else {
      const { unused, faults } = telemetry.scan(event, step, arrivalMs);
      const count = unused.unknownPoints + unused.badValues + unused.lateValues;
      const values = faults.map(({ reading }) =>
        nestsTooDeep(reading) ? quote(reading) : reading,
      );
      if (count > 0) {
        remainder = {
          reason: `${count} of the scan's ${event.readings!.length} values ${count === 1 ? 'was not used:' : 'were not used; the first:'} ${faults[0].reason}`,
          text: JSON.stringify({ type: 'telemetry', id, values }),
        };
      }
    }
    step.finish();
    if (timeMs! > arrivalMs + limits.futureMs) timeMs = undefined;
    const [first, ...doubts] = this.takeDoubts(arrivalMs);
    const { causes: changes, changes: all } = step;
    const nature = order ? { order } : { scan: true as const };
    dispatch.finish({
      event: { id, timeMs, cause, changes, changeCount: all.length, ...nature },
      doubts: first,
    });
    return { remainder, doubts };
  }

  /** In parts that each fit a step's header. */
  takeDoubts(nowMs: number): DoubtNews[][] {
    const parts: DoubtNews[][] = [];
    let bytes = Infinity;
    for (const news of this.telemetry.takeDoubts(nowMs)) {
      const added = Buffer.byteLength(JSON.stringify(news)) + 1;
      if (bytes + added > limits.recordBytes / 3) [bytes] = [0, parts.push([])];
      parts.at(-1)!.push(news);
      bytes += added;
    }
    return parts;
  }

  isDue(nowMs: number): boolean {
    return this.alerts.isDue(nowMs) || this.telemetry.isDue(nowMs);
  }

  tick(nowMs: number): void {
    this.alerts.tick(nowMs);
    this.telemetry.tick(nowMs);
  }

  save(changed: ChangedEntries): void {
    for (const part of [this.times, this.alerts, this.telemetry]) part.save(changed);
  }

  private apply(change: Change, dispatch: Dispatch, arrivalMs?: number): void {
    const { times, alerts } = this;
    if (arrivalMs !== undefined) times.before(change, arrivalMs);
    dispatch.send(this.placement.apply(change), { type: 'change', change });
    if (arrivalMs !== undefined) times.after(change);
    this.telemetry.noteChange(change);
    if (alerts.awaitsStatuses && isStatus(change))
      alerts.accept(elementWords(change.kind, change.id));
  }
}
