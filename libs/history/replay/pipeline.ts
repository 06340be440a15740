import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import type { Alert, EventResult, Summary } from '../../alerts/schemas.js';
import { resolveThresholds, type Thresholds } from '../../alerts/thresholds.js';
import { loadMessages, newestRules } from '../../stages/load.js';
import { Stages } from './stages.js';

export interface PipelineOptions {
  partitions?: number;
  thresholds?: Partial<Thresholds>;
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
  }

  get summary(): Summary {
    return this.stages.summary;
  }

  /** The grid as the events so far have left it. Not to be changed. */
  get grid(): Grid {
    return this.stages.grid;
  }

  /** `text` is the JSON of one event. */
  submit(text: string): Outcome {
    const { result, alerts } = this.stages.feed({ text, arrivalMs: Date.now() });
    const { status, seq, reason } = result!;
    return { status, seq, reason, summary: this.summary, alerts };
  }
}
