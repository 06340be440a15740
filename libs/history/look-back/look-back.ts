import type { Alert } from '../../alerts/schemas.js';
import { limits } from '../../grid/limits.js';
import { DroppedError } from '../../log/ports.js';
import type { SnapshotMoment } from '../../log/snapshots/index-entry.js';
import type { Archive, Head, Moment, ReadHistory } from '../protocol.js';
import type { AsOf, History } from '../schemas.js';
import { happenedBy, reconstruct, type Reconstruction } from './happened.js';
import { PastGrid } from './past-grid.js';
import { Timelines } from './timelines.js';

/** Those that follow from the events alone. */
const PER_EVENT: ReadonlySet<Alert['kind']> = new Set([
  'islanding',
  'supply-loss',
  'connectivity-loss',
]);

const iso = (timeMs: number | undefined) =>
  timeMs === undefined ? undefined : new Date(timeMs).toISOString();

/** The events up to `seq`, and perhaps some later ones that had happened by the time asked for. */
interface Found {
  seq?: number;
  late?: Reconstruction;
}

/** Finds the grid and the alerts of any moment that is kept. */
export class LookBack {
  private opened: Timelines | undefined;
  private listedAtStep = 0;

  constructor(
    private readonly read: ReadHistory,
    private readonly archive: Archive,
    private readonly spacing?: number,
  ) {}

  /** Valid after `prepare`. */
  get timelines(): Timelines {
    return this.opened!;
  }

  /** Call before each query. One about the present need not ask for the snapshots every time. */
  async prepare(head: Head, isAboutPast: boolean): Promise<void> {
    if (this.opened && !isAboutPast && head.step < this.listedAtStep + limits.snapshotsListedSteps)
      return;
    const kept = await this.archive.kept();
    this.listedAtStep = head.step;
    if (this.opened?.canFollow(kept)) return this.opened.follow(kept);
    // Let go first: two states of a large grid might not fit at once.
    this.opened = undefined;
    this.opened = await Timelines.open(this.archive, this.read, kept, this.spacing);
  }

  /** Where history begins, if the log's beginning has been dropped. */
  get oldest(): SnapshotMoment | undefined {
    const { whole, snapshots } = this.timelines.kept;
    return whole ? undefined : snapshots[0].moment;
  }

  async history(moment: Moment, head: Head): Promise<History> {
    const { seq, late } = await this.find(moment, head);
    const target = { seq, headStep: head.step, headCursor: head.cursor };
    const { place, standing } = await this.timelines.alerts.seek(target);
    if (!late)
      return { summary: place.summary, time: iso(place.eventMs), alerts: [...standing.values()] };
    // No study has seen this state.
    const alerts = new Map([...standing].filter(([, { kind }]) => PER_EVENT.has(kind)));
    for (const alert of late.alerts) {
      if (alert.state === 'cleared') alerts.delete(alert.id);
      else if (PER_EVENT.has(alert.kind)) alerts.set(alert.id, alert);
    }
    const { summary } = late.past.stages;
    return { asOf: late.asOf, summary, time: iso(late.lastMs), alerts: [...alerts.values()] };
  }

  /** Valid until the next call. */
  async gridAt(moment: Moment, head: Head): Promise<{ past: PastGrid; asOf?: AsOf }> {
    const { grids } = this.timelines;
    const { seq, late } = await this.find(moment, head);
    if (late) return late;
    if (seq === undefined) return { past: await grids.seek(head.step, false) };
    return { past: await grids.seek(await this.stepAt(seq, head)) };
  }

  async stepAt(seq: number, head: Head): Promise<number> {
    return (await this.timelines.alerts.seek({ seq, headStep: head.step })).place.step;
  }

  private async find({ seq, timeMs }: Moment, head: Head): Promise<Found> {
    const { oldest } = this;
    if (timeMs === undefined) {
      if (oldest && seq !== undefined && seq < oldest.seq)
        throw new DroppedError(`seq ${seq} is no longer kept: history begins at seq ${oldest.seq}`);
      return { seq };
    }
    const { grids, kept, notes } = this.timelines;
    await grids.seek(head.step, false);
    const { datedMs = -Infinity, undated } = oldest ?? {};
    const arrivalMs = undated ? notes.clock.corrected(undated.arrivalMs, undated.seq) : -Infinity;
    const firstMs = Math.max(datedMs, arrivalMs);
    if (timeMs < firstMs) {
      throw new DroppedError(
        `${iso(timeMs)} is no longer kept: history begins at seq ${oldest!.seq}, whose events reach to ${iso(firstMs)}`,
      );
    }
    const happened = await happenedBy(timeMs, kept, this.archive, notes.times, notes.clock);
    if (happened.late.length === 0) return { seq: happened.seq };
    const before = await grids.seek(await this.stepAt(happened.seq, head));
    const copy = new PastGrid(before.offset, before.save());
    const late = await reconstruct(copy, happened, timeMs, (from) => this.read('events', from));
    return { seq: happened.seq, late: late.asOf && late };
  }
}
