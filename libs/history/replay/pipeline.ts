import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import type { Alert, EventResult, Summary } from '../../alerts/schemas.js';
import { resolveThresholds, type Thresholds } from '../../alerts/thresholds.js';
import { loadMessages, newestRules } from '../../stages/load.js';
import { pointMessages } from '../../stages/router/telemetry/point-map.js';
import { checkPoints } from '../../events/telemetry/points.js';
import type { Point } from '../../events/telemetry/schemas.js';
import { parseEvent } from '../../events/events.js';
import { revisionIn } from '../edition.js';
import { splitPoints } from '../logged-points.js';
import type { Control } from '../../stages/messages.js';
import { Stages } from './stages.js';

export interface PipelineOptions {
  partitions?: number;
  thresholds?: Partial<Thresholds>;
  /** The point map, for `telemetry` events. */
  points?: Point[];
}

/** What one event did. For one that is not accepted, the summary is as before and no alert changes. */
export interface Outcome extends EventResult {
  summary: Summary;
  alerts: Alert[];
}

export function checkPartitions(partitions: number): number {
  if (Number.isInteger(partitions) && partitions >= 1 && partitions <= limits.partitions) {
    return partitions;
  }
  throw new InputError(
    `partitions must be from 1 to ${limits.partitions}, not ${quote(partitions)}`,
  );
}

/** As an export notes it. A scan is taken to arrive at its time, so that its points can fall silent. */
function arrivalOf(text: string, mayBeScan: boolean): number | undefined {
  const logged = Date.parse(/"logTime":"([^"]+)"\}\s*$/.exec(text.slice(-60))?.[1] ?? '');
  if (!Number.isNaN(logged)) return logged;
  try {
    const event = mayBeScan ? parseEvent(text) : undefined;
    return event?.readings && event.timeMs;
  } catch {
    return undefined;
  }
}

/** A grid that takes events one at a time, for replay. */
export class Pipeline {
  /** Raised by the outages that the grid came with. */
  readonly openingAlerts: Alert[] = [];
  private readonly stages: Stages;

  /** Works on a copy of the grid, and numbers events on from `seq`. */
  constructor(grid: Grid, options: PipelineOptions = {}, seq = 0) {
    const stages = (this.stages = new Stages(checkPartitions(options.partitions ?? 1)));
    // An undated event takes the time of the last dated one, so that a replay repeats exactly.
    let clockMs = 0;
    stages.onStep = (header) => (header.arrivalMs = clockMs = header.event?.timeMs ?? clockMs);
    const thresholds = resolveThresholds(options.thresholds);
    stages.feed({ control: newestRules, arrivalMs: 0 });
    stages.feed({ control: { type: 'configure', thresholds }, arrivalMs: 0 });
    for (const control of loadMessages(grid, { name: '', fingerprint: '' }, '')) {
      if (control.type === 'load-end') stages.router.startAt(seq);
      this.openingAlerts = stages.feed({ control, arrivalMs: 0 }).alerts;
    }
    if (options.points === undefined) return;
    this.loadPoints(checkPoints(options.points), 0);
    stages.router.telemetry.resumeOverrides(options.points);
  }

  get summary(): Summary {
    return this.stages.summary;
  }

  /** The grid as the events so far have left it. Not to be changed. */
  get grid(): Grid {
    return this.stages.grid;
  }

  /** `text` is the JSON of one event, or an export's line for a `load`. */
  submit(text: string): Outcome {
    const { event, alerts } = this.takePoints(text);
    const outcome = this.submitEvent(event);
    if (alerts.length > 0) outcome.alerts.unshift(...alerts);
    return outcome;
  }

  /** Puts in force the point map that an exported line brings, if any, and returns the rest. */
  takePoints(text: string): { event: string; alerts: Alert[] } {
    const split = splitPoints(text);
    if (split === undefined) return { event: text, alerts: [] };
    const alerts = this.loadPoints(split.points, arrivalOf(text, false) ?? 0);
    return { event: split.event, alerts };
  }

  private loadPoints(points: Point[], arrivalMs: number): Alert[] {
    const controls: Control[] = [...pointMessages(points, ''), { type: 'feed', silenceSeconds: 0 }];
    return controls.flatMap((control) => this.stages.feed({ control, arrivalMs }).alerts);
  }

  private submitEvent(text: string): Outcome {
    const { stages } = this;
    const revision = revisionIn(text);
    if (revision) return this.revise(revision, arrivalOf(text, false) ?? Date.now());
    const { hasMap } = stages.router.telemetry;
    const arrivalMs = arrivalOf(text, hasMap);
    const { result, alerts } = stages.feed({ text, arrivalMs: arrivalMs ?? Date.now() });
    if (hasMap && arrivalMs !== undefined && result!.status === 'accepted')
      alerts.push(...stages.feed({ control: { type: 'tick' }, arrivalMs }).alerts);
    const { status, seq, reason } = result!;
    return { status, seq, reason, summary: this.summary, alerts };
  }

  private revise(revision: Control[], arrivalMs: number): Outcome {
    const before = this.summary.seq;
    const alerts = revision.flatMap((control) => this.stages.feed({ control, arrivalMs }).alerts);
    const { summary } = this;
    if (summary.seq > before) return { status: 'accepted', seq: summary.seq, summary, alerts };
    return {
      status: 'rejected',
      reason: 'the edition does not differ from the grid',
      summary,
      alerts,
    };
  }
}
