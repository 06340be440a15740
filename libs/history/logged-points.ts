// A point map takes no seq, so an export writes a new one into the line of the event that follows it.
import { checkPoints } from '../events/telemetry/points.js';
import type { Point } from '../events/telemetry/schemas.js';
import { InputError, messageOf } from '../grid/errors.js';

const FIELD = ',"logPoints":';
const NEXT_FIELD = ',"logSeq":';

/** Stands right before `logSeq`. */
export const pointsField = (points: Point[]): string => FIELD + JSON.stringify(points);

/** The map in such a line, and the line without it; undefined for any other line. */
export function splitPoints(line: string): { points: Point[]; event: string } | undefined {
  const start = line.indexOf(FIELD);
  const end = start < 0 ? -1 : line.lastIndexOf(NEXT_FIELD);
  if (end <= start) return undefined;
  try {
    const points = checkPoints(JSON.parse(line.slice(start + FIELD.length, end)));
    return { points, event: line.slice(0, start) + line.slice(end) };
  } catch (error) {
    throw new InputError(`the point map in logPoints cannot be read: ${messageOf(error)}`);
  }
}
