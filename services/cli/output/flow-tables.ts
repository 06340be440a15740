// What the `powerflow` and `security` commands print alike.
import type { Grid } from '../../../libs/grid/grid.js';
import { hasImpedance } from '../../../libs/powerflow/network.js';
import type { Violation } from '../../../libs/powerflow/schemas.js';
import { counted, figure, table } from '../../../libs/formats/output/text.js';
import { warn } from './terminal.js';

export const loadingText = (loading: number): string => `${figure(100 * loading, 1)}%`;

export const valueText = ({ kind }: Violation, value: number): string =>
  kind === 'overload' ? loadingText(value) : `${figure(value, 3)} p.u.`;

export const subjectOf = ({ line, bus }: Violation): string =>
  line === undefined ? `bus ${bus}` : `line ${line}`;

/** A titled table of the first `top` items, or nothing if there are none. */
export function section<Item>(
  title: string,
  items: Item[],
  { top, head, textColumns }: { top: number; head: string[]; textColumns: number },
  row: (item: Item) => string[],
): string {
  if (items.length === 0) return '';
  const rest = items.length > top ? `and ${figure(items.length - top)} more\n` : '';
  return `\n${title}\n${table([head, ...items.slice(0, top).map(row)], textColumns)}${rest}`;
}

export function violationSection(title: string, violations: Violation[], top: number): string {
  const layout = { top, head: ['element', 'kind', 'value', 'limit'], textColumns: 2 };
  return section(title, violations, layout, (violation) => [
    subjectOf(violation),
    violation.kind,
    valueText(violation, violation.value),
    valueText(violation, violation.limit),
  ]);
}

export function warnOfLocalControl(): void {
  warn('no solution holds the remote voltage targets, so generators hold them at their own buses');
}

/** A line without data is more likely an oversight than a busbar coupler. */
export function warnOfBareLines(grid: Grid): void {
  const { lines } = grid;
  const bare = lines.inOrder().filter((line) => grid.conducts(line) && !hasImpedance(grid, line));
  if (bare.length === 0) return;
  const first = `the first is line ${lines.id(bare[0])}`;
  warn(`${counted(bare.length, 'line has', 'lines have')} neither r nor x, taken as 0; ${first}`);
}
