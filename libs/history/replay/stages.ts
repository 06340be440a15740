import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import type { Alert, EventResult, Summary } from '../../alerts/schemas.js';
import type { Thresholds } from '../../alerts/thresholds.js';
import { addTotals, summarise, type Totals } from '../../topology/totals.js';
import type { Submission } from '../../stages/codec.js';
import type { Messages, StepHeader } from '../../stages/messages.js';
import type { CheckpointEntries } from '../../log/ports.js';
import { saveInto } from '../../runtime/save-into.js';
import type { Outbox } from '../../stages/stage.js';
import { Alerter } from '../../stages/alerter/alerter.js';
import { Router } from '../../stages/router/router.js';
import { Shard } from '../../stages/shard/shard.js';

/** Enough to bring back stages of one partition, whose shard holds the same grid as its router. */
export interface Snapshot {
  router: CheckpointEntries;
  alerter: CheckpointEntries;
}

type Receivers = { [T in keyof Messages]?: (message: Messages[T], partition: number) => void };

/** The live service's stages, calling each other directly: no log, no threads, the same answers. */
export class Stages {
  summary: Summary;
  /** May alter a step's header before the alerter sees it. */
  onStep: ((header: StepHeader) => void) | undefined;
  onChange: ((change: Change, seq: number) => void) | undefined;
  readonly router: Router;
  private readonly shards: Shard[];
  private readonly alerter: Alerter;
  private readonly outbox: Outbox;
  private readonly saved: Snapshot;
  private alerts: Alert[] = [];
  private result: EventResult | undefined;

  constructor(partitions: number, from: Snapshot = { router: new Map(), alerter: new Map() }) {
    this.saved = { router: new Map(from.router), alerter: new Map(from.alerter) };
    this.router = new Router(partitions, from.router, (result) => (this.result = result));
    this.shards = Array.from({ length: partitions }, (_, index) => new Shard(index, from.router));
    this.alerter = new Alerter(from.alerter);
    this.summary = summarise(this.router.position.seq, this.totals());
    const receivers: Receivers = {
      commands: (command, partition) => {
        const { operation, seq } = command;
        if (operation.type === 'change') this.onChange?.(operation.change, seq);
        this.shards[partition].apply(command, this.outbox);
      },
      results: (result) => {
        // The router's own alerts are about a live feed. Here the caller sees each rejection.
        if (result.type === 'bulletin') return;
        if (result.type === 'step') this.onStep?.(result);
        this.alerter.apply(result, this.outbox);
      },
      alerts: (item) => {
        if (item.type === 'alert') this.alerts.push(item.alert);
        else this.summary = item.summary;
      },
    };
    this.outbox = {
      send: (topic, message, partition = 0) => receivers[topic]?.(message, partition),
    };
  }

  /** Not to be changed. */
  get grid(): Grid {
    return this.router.grid;
  }

  get thresholds(): Thresholds {
    return this.alerter.thresholds;
  }

  totals(): Totals {
    return addTotals(this.shards.map((shard) => shard.totals()));
  }

  /** A control message has no result. */
  feed(submission: Submission): { result?: EventResult; alerts: Alert[] } {
    this.alerts = [];
    this.result = undefined;
    this.router.apply(submission, this.outbox, 0);
    return { result: this.result, alerts: this.alerts };
  }

  /** Counts regions that these stages do not hold, as if a shard beside them did. */
  countBeside(others: Totals): void {
    const step = this.router.position.step + 1;
    for (const [partition, totals] of [this.totals(), others].entries()) {
      this.outbox.send('results', { type: 'totals', step, partition, totals });
    }
    this.feed({ control: { type: 'sync' }, arrivalMs: 0 });
  }

  /** Entries are strings, so snapshots share all that did not change between them. */
  snapshot(): Snapshot {
    return {
      router: new Map(saveInto(this.saved.router, this.router)),
      alerter: this.alerterEntries(),
    };
  }

  alerterEntries(): CheckpointEntries {
    return new Map(saveInto(this.saved.alerter, this.alerter));
  }
}
