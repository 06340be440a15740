// Takes snapshots, and drops the history that `--retain` no longer asks for.
import { Gauge, type Registry } from 'prom-client';
import { messageOf } from '../../libs/grid/errors.js';
import { limits } from '../../libs/grid/limits.js';
import { batchesOf } from '../../libs/log/batches.js';
import type { HistorySnapshot } from '../../libs/log/snapshots/index-entry.js';
import { retentionOf } from '../../libs/log/snapshots/retention.js';
import { Snapshots } from '../../libs/log/snapshots/snapshots.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import type { Running } from '../../libs/runtime/runner.js';
import { placesOf, stageStates, WEBHOOK_STAGE } from '../../libs/runtime/stage-states.js';
import { troublesOf, type Trouble } from '../../libs/runtime/troubles.js';
import { View } from '../../libs/stages/gateway/view.js';
import { Queries } from '../gateway/queries/queries.js';

export interface SnapshotSettings {
  /** How long history is kept; for ever if absent. */
  retainMs?: number;
  snapshotEvents?: number;
}

const LOOK_MS = 2000;
const RETRY_MS = 30_000;
/** A record counts as one event for each so many characters: a scan is many events' work. */
const EVENT_CHARS = 500;
/** A snapshot waits for one event to each so many of its own characters, which bounds its share of the disk. */
const SNAPSHOT_CHARS_PER_EVENT = 500;
/** Under retention, a quiet monitor takes this many in a period, so it keeps that much longer at most. */
const SNAPSHOTS_PER_PERIOD = 8;
/** A snapshot repeats the work of its events, so it lets a burst pass first, but waits no longer than this. */
const BURST_MS = 60_000;
/** In a burst, this process's main thread works for more than this share of the time. */
const BURST_SHARE = 0.75;

/** A process may take the snapshots more than once in its life. */
function gauge(metrics: Registry, name: string, help: string): Gauge {
  const known = metrics.getSingleMetric(name) as Gauge | undefined;
  return known ?? new Gauge({ name, help, registers: [metrics] });
}

export class Snapshotter implements Running {
  readonly done: Promise<void>;
  private readonly snapshots: Snapshots;
  private readonly queries: Queries;
  private readonly oldestSeq: Gauge;
  private readonly snapshotSeq: Gauge;
  /** To events. Not where the settings ask for a pace of their own. */
  private readonly givesWay: boolean;
  private readonly halt = new AbortController();
  private readonly startedMs = Date.now();
  /** The weight of the events since the last snapshot, and the first that has not been weighed. */
  private weighed = { since: '', weight: 0, offset: 0 };
  private activity = performance.eventLoopUtilization();
  private calmAtMs = performance.now();
  private cutFor = '';
  private failure: string | undefined;
  private behind: string[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly context: ServiceContext,
    private readonly settings: SnapshotSettings,
  ) {
    const { metrics } = context;
    this.oldestSeq = gauge(metrics, 'gridwarden_oldest_seq', 'The seq at which history begins');
    this.snapshotSeq = gauge(metrics, 'gridwarden_snapshot_seq', 'The seq of the newest snapshot');
    this.snapshots = new Snapshots(context.storage.log);
    const { retainMs = Infinity, snapshotEvents } = settings;
    this.givesWay = snapshotEvents === undefined && retainMs / SNAPSHOTS_PER_PERIOD >= BURST_MS;
    const entry = context.queryThread!;
    this.queries = new Queries(
      context.storage.log,
      this.givesWay ? new URL('snapshot-thread.js', entry) : entry,
    );
    this.done = new Promise((resolve) =>
      this.halt.signal.addEventListener('abort', () => resolve()),
    );
    this.lookLater();
  }

  /** Does not wait for a snapshot under way, which counts for nothing until it is whole. */
  async stop(): Promise<void> {
    clearTimeout(this.timer);
    this.halt.abort();
    await this.queries.close();
  }

  troubles(): Trouble[] {
    const names = this.behind.map((name) => name.slice(WEBHOOK_STAGE.length)).join(', ');
    return troublesOf({
      snapshots: this.failure,
      retention: names !== '' && `alerts have yet to be delivered to subscription ${names}`,
    });
  }

  private lookLater(): void {
    if (this.halt.signal.aborted) return;
    const lookMs = Math.min(LOOK_MS, this.context.checkpointMs ?? LOOK_MS);
    const look = async () => {
      this.failure = await this.look().then(() => undefined, messageOf);
      this.lookLater();
    };
    this.timer = setTimeout(() => void look(), this.failure ? RETRY_MS : lookMs);
  }

  private async look(): Promise<void> {
    const { whole, snapshots } = await this.snapshots.kept();
    this.oldestSeq.set(whole ? 0 : (snapshots.at(0)?.moment.seq ?? 0));
    this.snapshotSeq.set(snapshots.at(-1)?.moment.seq ?? 0);
    await this.dropOld(snapshots);
    if (this.waitsOutBurst() || !(await this.isDue(snapshots.at(-1)))) return;
    await this.take(snapshots.at(-1));
  }

  private waitsOutBurst(): boolean {
    if (!this.givesWay) return false;
    const { utilization } = performance.eventLoopUtilization(this.activity);
    this.activity = performance.eventLoopUtilization();
    if (utilization <= BURST_SHARE) this.calmAtMs = performance.now();
    return utilization > BURST_SHARE && performance.now() - this.calmAtMs < BURST_MS;
  }

  private async isDue(last: HistorySnapshot | undefined): Promise<boolean> {
    const { retainMs = Infinity, snapshotEvents } = this.settings;
    const weight = await this.weigh(last);
    const forSize = (last?.chars ?? 0) / SNAPSHOT_CHARS_PER_EVENT;
    if (weight >= (snapshotEvents ?? Math.max(limits.snapshotEvents, forSize))) return true;
    const ageMs = Math.abs(Date.now() - (last?.takenMs ?? this.startedMs));
    return weight > 0 && ageMs >= retainMs / SNAPSHOTS_PER_PERIOD;
  }

  /** Estimated from the first of the records that are new at each look. */
  private async weigh(last: HistorySnapshot | undefined): Promise<number> {
    const { log } = this.context.storage;
    if (last && last.id !== this.weighed.since)
      this.weighed = { since: last.id, weight: 0, offset: last.moment.offsets.events };
    const { weighed } = this;
    const { end } = await log.bounds('events', 0);
    for await (const records of batchesOf(log, 'events', 0, weighed.offset, end)) {
      const chars = records.reduce((sum, { value }) => sum + value.length, 0);
      const each = Math.max(1, chars / (records.length || 1) / EVENT_CHARS);
      weighed.weight += (end - weighed.offset) * each;
      break;
    }
    weighed.offset = end;
    return weighed.weight;
  }

  private async take(last: HistorySnapshot | undefined): Promise<void> {
    const { storage, logger } = this.context;
    const { signal } = this.halt;
    const deadLetters = (await storage.log.bounds('dead-letters', 0)).end;
    const states = await stageStates(storage, this.snapshots);
    const { step, summary } = new View(states.get('gateway')!.entries);
    if (step <= (last?.moment.step ?? 0)) return;
    const takenMs = Date.now();
    // A thread for each, so that its copy of the grid is freed.
    const taken = await this.queries
      .snapshot({ step, seq: summary.seq }, signal)
      .finally(() => this.queries.close());
    if (!taken || signal.aborted) return;
    const { moment, sections } = taken;
    // A folder keeps its checkpoints as safely as its log.
    if (storage.groups) for (const [name, { entries }] of states) sections.push([name, entries]);
    await this.snapshots.write(
      { takenMs, moment, stages: placesOf(states), deadLetters },
      sections,
    );
    logger.debug({ seq: moment.seq }, 'snapshot taken');
  }

  private async dropOld(snapshots: HistorySnapshot[]): Promise<void> {
    const { retainMs } = this.settings;
    if (retainMs === undefined) return;
    const { log, checkpoints } = this.context.storage;
    const { cuts, behind } = retentionOf(snapshots, Date.now() - retainMs);
    const owed: string[] = [];
    for (const [name, offset] of behind) {
      if (!name.startsWith(WEBHOOK_STAGE)) continue;
      // A sender's offset is that of the record in hand.
      if ((await checkpoints.peek(name)).offset + 1 < offset) owed.push(name);
    }
    this.behind = owed;
    if (JSON.stringify(cuts) === this.cutFor) return;
    let isDone = true;
    for (const { topic, partition, offset } of cuts) {
      this.halt.signal.throwIfAborted();
      await log.drop(topic, partition, offset);
      // A backup holds the log, and a later cut must not overtake this one.
      isDone = (await log.bounds(topic, partition)).start >= offset - 1;
      if (!isDone) break;
    }
    if (isDone) this.cutFor = JSON.stringify(cuts);
  }
}
