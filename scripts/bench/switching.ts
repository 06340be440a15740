import type { Grid } from '../../libs/grid/grid.js';
import { Random } from '../../libs/graph/random/random.js';

export type Switching = { type: 'line.outage' | 'line.restore'; line: string };

/** Outages drawn uniformly from `lines`, or else from all, each restored once `atOnce` are out. */
export function switching(
  grid: Grid,
  count: number,
  atOnce: number,
  lines?: string[],
): Switching[] {
  const random = new Random(1);
  const out = new Set<string>();
  const events: Switching[] = [];
  while (events.length < count) {
    const [oldest] = out;
    if (out.size === atOnce && out.delete(oldest)) {
      events.push({ type: 'line.restore', line: oldest });
      continue;
    }
    const line = lines ? random.pick(lines) : grid.lines.id(random.below(grid.lines.count));
    if (!out.has(line)) events.push({ type: 'line.outage', line });
    out.add(line);
  }
  return events;
}
