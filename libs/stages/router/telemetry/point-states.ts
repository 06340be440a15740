import {
  doubtReasons,
  type DoubtReason,
  type Override,
  type Point,
} from '../../../events/telemetry/schemas.js';
import type { ChangedEntries, CheckpointEntries } from '../../../log/ports.js';
import { SavedColumn } from '../../saved-column.js';
import { SavedMap } from '../../saved-map.js';

const codeOf = (reason?: DoubtReason) => (reason ? doubtReasons.indexOf(reason) : NaN);
const reasonOf = (code: number) => (Number.isNaN(code) ? undefined : doubtReasons[code]);

/** What is known of each point, by its place in the map. */
export class PointStates {
  readonly heardMs: SavedColumn;
  /** The last usable value, scaled; for a status, 1 is closed. */
  readonly reported: SavedColumn;
  readonly doubtSinceMs: SavedColumn;
  /** By the point's name. */
  readonly overrides: SavedMap<Override>;
  /** By the point's name: loads that have just fallen to zero, with what they drew before. */
  readonly zeros: SavedMap<{ before: number; timeMs: number }>;
  /** Those whose doubt may differ from what the alerter has been told. */
  readonly touched = new Set<number>();
  private readonly faults: SavedColumn;
  private readonly told: SavedColumn;
  private readonly columns: SavedColumn[];

  constructor(entries: CheckpointEntries) {
    this.columns = ['heard', 'reported', 'since', 'fault', 'told'].map(
      (name) => new SavedColumn(`point-${name}`, entries),
    );
    [this.heardMs, this.reported, this.doubtSinceMs, this.faults, this.told] = this.columns;
    this.overrides = new SavedMap('override', entries);
    this.zeros = new SavedMap('zero', entries);
  }

  /** What is wrong with the point's own reports. */
  fault(place: number): DoubtReason | undefined {
    return reasonOf(this.faults.get(place));
  }

  setFault(place: number, reason: DoubtReason | undefined): void {
    if (this.fault(place) === reason) return;
    this.faults.set(place, codeOf(reason));
    this.touched.add(place);
  }

  /** As the alerter knows it. */
  doubt(place: number): DoubtReason | undefined {
    return reasonOf(this.told.get(place));
  }

  setDoubt(place: number, reason: DoubtReason | undefined, nowMs: number): void {
    this.told.set(place, codeOf(reason));
    this.doubtSinceMs.set(place, reason ? nowMs : NaN);
  }

  /** A point keeps its state while it means the same. Returns the doubtful ones that do not. */
  carryOver(before: Point[], after: Point[]): string[] {
    const meaning = ({ point, kind, element, quantity, scale, offset, open, closed }: Point) =>
      JSON.stringify([point, kind, element, quantity, scale, offset, open, closed]);
    const gone = new Map(before.map((point, place) => [meaning(point), place]));
    const origins = after.map((point) => {
      const origin = gone.get(meaning(point));
      gone.delete(meaning(point));
      return origin;
    });
    const ended = [...gone.values()].filter((place) => this.doubt(place));
    for (const place of gone.values()) {
      this.overrides.delete(before[place].point);
      this.zeros.delete(before[place].point);
    }
    for (const column of this.columns) {
      const values = origins.map((origin) => (origin === undefined ? NaN : column.get(origin)));
      values.forEach((value, place) => column.set(place, value));
    }
    return ended.map((place) => before[place].point);
  }

  save(changed: ChangedEntries): void {
    for (const column of this.columns) column.save(changed);
    this.overrides.save(changed);
    this.zeros.save(changed);
  }
}
