import type { Point } from '../../events/telemetry/schemas.js';
import { csvCell } from '../input/csv-cell.js';

const COLUMNS = [
  'point',
  'kind',
  'element',
  'quantity',
  'scale',
  'open',
  'closed',
  'offset',
  'deadband',
  'silenceSeconds',
] as const;

/** A point map as CSV. */
export function pointTable(points: Point[]): string {
  const rows = points.map((point) => COLUMNS.map((column) => csvCell(point[column])));
  return [COLUMNS, ...rows].map((row) => `${row.join()}\n`).join('');
}
