import { InputError, quote } from '../../libs/model/errors.js';
import type { Grid } from '../../libs/model/grid.js';
import { limits } from '../../libs/model/limits.js';
import type { Alert, EventResult, Summary } from '../../libs/model/schemas.js';
import { resolveThresholds, type Thresholds } from '../../libs/model/thresholds.js';
import { loadMessages } from '../../libs/stream/load.js';
import type { Control, Messages } from '../../libs/stream/messages.js';
import type { Outbox } from '../../libs/stream/stage.js';
import { Alerter } from '../alerter/alerter.js';
import { Router } from '../router/router.js';
import { Shard } from '../shard/shard.js';

export interface PipelineOptions {
  partitions?: number;
  thresholds?: Partial<Thresholds>;
}

/** What one event did. For one that is not accepted, the summary is as before and no alert changes. */
export interface Outcome extends EventResult {
  summary: Summary;
  alerts: Alert[];
}

type Receivers = { [T in keyof Messages]?: (message: Messages[T], partition: number) => void };

export function checkPartitions(partitions: number): number {
  if (Number.isInteger(partitions) && partitions >= 1 && partitions <= limits.partitions) {
    return partitions;
  }
  throw new InputError(
    `partitions must be from 1 to ${limits.partitions}, not ${quote(partitions)}`,
  );
}

/** The live service's stages, calling each other directly: no log, no threads, the same answers. */
export class Pipeline {
  summary!: Summary;
  private readonly router: Router;
  private readonly outbox: Outbox;
  private alerts: Alert[] = [];
  private result!: EventResult;
  /** An undated event takes the time of the last dated one, so that a replay repeats exactly. */
  private clockMs = 0;

  /** Works on a copy of the grid. */
  constructor(grid: Grid, options: PipelineOptions = {}) {
    const partitions = checkPartitions(options.partitions ?? 1);
    const shards = Array.from({ length: partitions }, (_, partition) => new Shard(partition));
    const alerter = new Alerter();
    this.router = new Router(partitions, undefined, (result) => (this.result = result));
    const receivers: Receivers = {
      commands: (command, partition) => shards[partition].apply(command, this.outbox),
      results: (result) => {
        if (result.type === 'step')
          result.arrivalMs = this.clockMs = result.event?.timeMs ?? this.clockMs;
        alerter.apply(result, this.outbox);
      },
      alerts: (item) => {
        if (item.type === 'alert') this.alerts.push(item.alert);
        else this.summary = item.summary;
      },
    };
    this.outbox = {
      send: (topic, message, partition = 0) => receivers[topic]?.(message, partition),
    };

    this.control({ type: 'configure', thresholds: resolveThresholds(options.thresholds) });
    for (const control of loadMessages(grid, { name: '', fingerprint: '' }, ''))
      this.control(control);
  }

  /** The grid as the events so far have left it. Not to be changed. */
  get grid(): Grid {
    return this.router.grid;
  }

  /** `text` is the JSON of one event. */
  submit(text: string): Outcome {
    this.alerts = [];
    this.router.apply({ text, arrivalMs: Date.now() }, this.outbox, 0);
    const { status, seq, reason } = this.result;
    return { status, seq, reason, summary: this.summary, alerts: this.alerts };
  }

  private control(control: Control): void {
    this.router.apply({ control, arrivalMs: 0 }, this.outbox, 0);
  }
}
