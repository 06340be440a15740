import { createHash } from 'node:crypto';
import type { Point } from '../../../events/telemetry/schemas.js';
import { limits } from '../../../grid/limits.js';
import type { ChangedEntries, CheckpointEntries } from '../../../log/ports.js';
import type { PointsPart } from '../../messages.js';
import { SavedMap } from '../../saved-map.js';

/** With every text as long as allowed and escaped, this many fit a record. */
const PART_POINTS = Math.floor(limits.recordBytes / (4 * 6 * limits.idChars + 300));

export const fingerprintOfPoints = (points: Point[]): string =>
  createHash('sha256').update(JSON.stringify(points)).digest('hex').slice(0, 16);

/** The control messages by which a checked map enters the log. `load` names this attempt. */
export function pointMessages(points: Point[], load: string): PointsPart[] {
  const parts = Math.max(1, Math.ceil(points.length / PART_POINTS));
  return Array.from({ length: parts }, (_, index) => ({
    type: 'points',
    load,
    index,
    last: index === parts - 1,
    points: points.slice(index * PART_POINTS, (index + 1) * PART_POINTS),
  }));
}

/** The map in force, and the parts of the next. Of two that arrive at once, the last to begin wins. */
export class PointMap {
  points: Point[] = [];
  fingerprint = '';
  /** Places in `points`, by name. */
  places = new Map<string, number>();
  private readonly parts: SavedMap<PointsPart>;
  private readonly arriving: SavedMap<PointsPart>;

  constructor(entries: CheckpointEntries) {
    this.parts = new SavedMap('points', entries, (part) => part.index);
    this.arriving = new SavedMap('next-points', entries, (part) => part.index);
    this.index();
  }

  /** Returns whether the part completes a map, which is then in force. */
  take(part: PointsPart): boolean {
    const { parts, arriving } = this;
    if (part.index === 0) arriving.trim(0);
    else if (part.index !== arriving.size || part.load !== arriving.get('0')?.load) return false;
    arriving.set(String(part.index), part);
    if (!part.last) return false;
    parts.trim(0);
    for (const each of arriving.values()) parts.set(String(each.index), each);
    arriving.trim(0);
    this.index();
    return true;
  }

  save(changed: ChangedEntries): void {
    this.parts.save(changed);
    this.arriving.save(changed);
  }

  private index(): void {
    this.points = [...this.parts.values()].flatMap((part) => part.points);
    this.places = new Map(this.points.map(({ point }, place) => [point, place]));
    this.fingerprint = fingerprintOfPoints(this.points);
  }
}
