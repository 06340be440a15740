import type { Grid } from '../grid/grid.js';
import { recordReading, type FileCounts, type Remark } from './reading.js';

const LISTED = 30;

/** Gathers what a file holds that a grid cannot, or holds only roughly, to say so once. */
export class Remarks {
  /** With its version, where that says more than the name in format.ts. */
  format: string | undefined;
  readonly counts: Partial<FileCounts> = {};
  private readonly leftOut = new Map<string, Remark>();
  private readonly simplified = new Map<string, Remark>();

  passOver(what: string, count = 1, effect?: string): void {
    add(this.leftOut, { what, count, effect });
  }

  simplify(what: string, count = 1, effect?: string): void {
    add(this.simplified, { what, count, effect });
  }

  /** Adds to a count of the file's own objects. */
  count(name: keyof FileCounts, by = 1): void {
    this.counts[name] = (this.counts[name] ?? 0) + by;
  }

  /** Warns in a line or two, and records everything for `gridwarden check`. */
  report(source: { warn(reason: string): void }, grid: Grid): void {
    const [leftOut, simplified] = [[...this.leftOut.values()], [...this.simplified.values()]];
    if (leftOut.length > 0) source.warn(`not modelled: ${listed(leftOut)}`);
    if (simplified.length > 0) source.warn(`simplified: ${listed(simplified)}`);
    const { format, counts } = this;
    recordReading(grid, {
      leftOut,
      simplified,
      ...(format !== undefined && { format }),
      ...(Object.keys(counts).length > 0 && { counts }),
    });
  }
}

/** Whether a warning is one of the two that `report` gives. */
export function isRemarkWarning(message: string): boolean {
  return /(^|: )(not modelled|simplified): /.test(message);
}

function add(remarks: Map<string, Remark>, remark: Remark): void {
  const earlier = remarks.get(remark.what);
  if (earlier) earlier.count += remark.count;
  else if (remark.count > 0) remarks.set(remark.what, remark);
}

function listed(remarks: Remark[]): string {
  const items = remarks
    .slice(0, LISTED)
    .map(({ what, count, effect }) => `${what} (${count})${effect ? `: ${effect}` : ''}`);
  if (remarks.length > LISTED) items.push(`${remarks.length - LISTED} more`);
  return items.join('; ');
}
