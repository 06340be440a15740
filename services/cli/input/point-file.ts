import type { Point } from '../../../libs/events/telemetry/schemas.js';
import { counted } from '../../../libs/formats/output/text.js';
import { quote } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { warn } from '../output/terminal.js';
import type { ReaderFlags } from './study-input.js';

export function warnOfUnmatched(path: string, count: number, first: string): void {
  if (count === 0) return;
  warn(
    `${path}: the grid lacks the element of ${counted(count, 'point')}; the first is ${quote(first)}`,
  );
}

/** The map of `--points`, if it is given. With the grid, it warns of elements that are not there. */
export async function readPointFile(
  flags: ReaderFlags & { points?: string },
  grid?: Grid,
): Promise<Point[] | undefined> {
  if (flags.points === undefined) return undefined;
  const { readPoints } = await import('../../../libs/formats/points/read.js');
  const { isMatched } = await import('../../../libs/stages/router/telemetry/descriptions.js');
  const points = await readPoints(flags.points, { ...flags, warn });
  const unmatched = grid ? points.filter((point) => !isMatched(grid, point)) : [];
  warnOfUnmatched(flags.points, unmatched.length, unmatched[0]?.point);
  return points;
}
