import { limits } from '../../grid/limits.js';
import { DroppedError, type CheckpointEntries } from '../../log/ports.js';
import type { HistorySnapshot, Kept, SnapshotMoment } from '../../log/snapshots/index-entry.js';
import type { Archive, Head, ReadHistory, TakenSnapshot } from '../protocol.js';
import { Clock } from './clock.js';
import { EventTimes } from './event-times.js';
import { Journal } from './journal.js';
import { PastAlerts, type Target } from './past-alerts.js';
import { PastGrid, type Notes } from './past-grid.js';
import { Timeline } from './timeline.js';
import { TrendRecord } from './trend.js';

/** A section that holds one text has it under the section's own name. */
const single = (name: string, text: string): [string, CheckpointEntries] => [
  name,
  new Map([[name, text]]),
];

async function textOf(archive: Archive, snapshot: HistorySnapshot, name: string): Promise<string> {
  return (await archive.section(snapshot, name)).get(name)!;
}

async function gridOf(archive: Archive, snapshot: HistorySnapshot): Promise<PastGrid> {
  const [router, alerter, extras] = await Promise.all(
    ['past-router', 'past-alerter', 'past-extras'].map((name) => archive.section(snapshot, name)),
  );
  return new PastGrid(snapshot.moment.offsets.events, { router, alerter, extras });
}

async function alertsOf(archive: Archive, snapshot: HistorySnapshot): Promise<PastAlerts> {
  return PastAlerts.restore(await textOf(archive, snapshot, 'past-alerts'));
}

/** The grid and the alerts, from the newest snapshot on; and through the older ones, before it. */
export class Timelines {
  readonly grids: Timeline<number, PastGrid>;
  readonly alerts: Timeline<Target, PastAlerts>;
  readonly trend = new TrendRecord();
  kept!: Kept;
  private readonly completed = new Set<string>();

  private constructor(
    private readonly archive: Archive,
    read: ReadHistory,
    private readonly base: HistorySnapshot | undefined,
    [grid, alerts]: [PastGrid, PastAlerts],
    readonly notes: Notes,
    spacing?: number,
  ) {
    grid.notes = notes;
    alerts.trend = this.trend;
    this.grids = new Timeline(
      grid,
      () => new PastGrid(),
      (from) => read('events', from),
      spacing,
    );
    this.alerts = new Timeline<Target, PastAlerts>(
      alerts,
      () => new PastAlerts(),
      (from) => read('alerts', from),
      spacing,
    );
  }

  static async open(
    archive: Archive,
    read: ReadHistory,
    kept: Kept,
    spacing?: number,
  ): Promise<Timelines> {
    const base = kept.snapshots.at(-1);
    if (!base && !kept.whole)
      throw new DroppedError('the beginning of the log is gone, and no snapshot follows it');
    const [grid, alerts, clock] = base
      ? await Promise.all([
          gridOf(archive, base),
          alertsOf(archive, base),
          textOf(archive, base, 'clock'),
        ])
      : [new PastGrid(), new PastAlerts()];
    const notes = {
      journal: new Journal(),
      times: new EventTimes(base?.moment.seq ?? 0),
      clock: new Clock(clock),
    };
    const timelines = new Timelines(archive, read, base, [grid, alerts], notes, spacing);
    timelines.follow(kept);
    return timelines;
  }

  /** Whether reading on is quicker than beginning anew from the newest snapshot, and still possible. */
  canFollow({ whole, snapshots }: Kept): boolean {
    const [oldest, newest] = [snapshots.at(0)?.moment, snapshots.at(-1)?.moment];
    if (!oldest || !newest) return whole;
    const [events, alerts] = [this.grids.head.offset, this.alerts.head.offset];
    if (!whole && (events < oldest.offsets.events || alerts < oldest.offsets.alerts)) return false;
    return events + limits.snapshotEvents >= newest.offsets.events;
  }

  follow(kept: Kept): void {
    const { archive } = this;
    this.kept = kept;
    this.notes.times.dropUpTo(kept.snapshots.at(-1)?.moment.seq ?? 0);
    this.grids.stored = kept.snapshots.map((snapshot) => ({
      offset: snapshot.moment.offsets.events,
      isPast: (step) => snapshot.moment.step > step,
      restore: () => gridOf(archive, snapshot),
    }));
    this.alerts.stored = kept.snapshots.map((snapshot) => ({
      offset: snapshot.moment.offsets.alerts,
      isPast: ({ seq = Infinity }) => snapshot.moment.seq > seq,
      restore: () => alertsOf(archive, snapshot),
    }));
  }

  /** Puts what the snapshots hold of the journal or the trend before what the head has noted. */
  async complete(name: 'journal' | 'trend'): Promise<void> {
    if (this.completed.has(name)) return;
    const record = name === 'trend' ? this.trend : this.notes.journal;
    for (const snapshot of this.kept.snapshots.toReversed()) {
      const key = `${name} ${snapshot.id}`;
      if (snapshot.offset > (this.base?.offset ?? -1) || this.completed.has(key)) continue;
      const hasRoom = record.addOlder(await textOf(this.archive, snapshot, name));
      this.completed.add(key);
      if (!hasRoom) break;
    }
    this.completed.add(name);
  }

  /** Call on timelines that have just been opened. Undefined if there is nothing new, or a load is under way. */
  async snapshot(head: Head): Promise<TakenSnapshot | undefined> {
    const alerts = await this.alerts.seek({ headStep: head.step }, false);
    const past = await this.grids.seek(alerts.place.step, false);
    const { step, seq } = past.stages.router.position;
    if (!past.stages.router.settled || step <= (this.base?.moment.step ?? 0)) return undefined;
    const { journal, times, clock } = this.notes;
    const moment: SnapshotMoment = {
      previous: this.base?.id,
      step,
      seq,
      cursor: alerts.cursor,
      offsets: { events: past.offset, alerts: alerts.offset },
      datedMs: this.base?.moment.datedMs,
      undated: this.base?.moment.undated,
    };
    for (const { seq, timeMs, dated } of times.events()) {
      const [earliest, latest] = moment.timesMs ?? [timeMs, timeMs];
      moment.timesMs = [Math.min(earliest, timeMs), Math.max(latest, timeMs)];
      if (dated) moment.datedMs = Math.max(moment.datedMs ?? timeMs, timeMs);
      else moment.undated = { seq, arrivalMs: timeMs };
    }
    const { router, alerter, extras } = past.save();
    return {
      moment,
      sections: [
        ['past-router', router],
        ['past-alerter', alerter],
        ['past-extras', extras],
        single('past-alerts', alerts.save()),
        single('clock', clock.save()),
        single('times', times.save()),
        single('journal', journal.save()),
        single('trend', this.trend.save()),
      ],
    };
  }
}
