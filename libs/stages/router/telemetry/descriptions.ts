// Points as users and the alerter are told of them.
import { NONE } from '../../../graph/arrays/lists.js';
import { STATUS } from '../../../events/telemetry/points.js';
import type {
  Doubt,
  DoubtReason,
  Point,
  Points,
  PointsQuery,
  PointValue,
} from '../../../events/telemetry/schemas.js';
import { isNode } from '../../../grid/cell.js';
import type { Grid } from '../../../grid/grid.js';
import { iso, repeats } from '../report-times.js';
import { statusChanges, type ScanContext } from './scan.js';

const NEARBY_BUSES = 24;

export function isMatched(grid: Grid, point: Point): boolean {
  if (grid.table(point.kind).resolve(point.element) !== NONE) return true;
  return point.quantity === STATUS && statusChanges(grid, point, false).length > 0;
}

/** The element's own id, where the map has an alias. */
function ownId(grid: Grid, { kind, element }: Point): string {
  const table = grid.table(kind);
  const slot = table.resolve(element);
  return slot === NONE ? element : table.id(slot);
}

/** An element bears on its own buses, and from a bay on the busbars that switches can join it to. */
export function doubtOf(grid: Grid, point: Point, reason: DoubtReason, nowMs: number): Doubt {
  const { kind, quantity } = point;
  const element = ownId(grid, point);
  const targets = quantity === STATUS ? statusChanges(grid, point, false) : [{ kind, id: element }];
  const reached = new Set(
    targets.flatMap(({ kind, id }) => {
      const slot = grid.table(kind).find(id);
      return slot === NONE ? [] : grid.table(kind).places(slot);
    }),
  );
  const { terminals } = grid.switches;
  for (const bus of reached) {
    if (!isNode(grid, bus)) continue;
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t))
      reached.add(terminals.farBus(t));
  }
  const buses = [...reached]
    .sort(
      (a, b) => +isNode(grid, a) - +isNode(grid, b) || grid.buses.order[a] - grid.buses.order[b],
    )
    .slice(0, NEARBY_BUSES)
    .map((bus) => grid.buses.id(bus));
  return { point: point.point, reason, kind, element, quantity, since: iso(nowMs), buses };
}

function valueOf({ quantity }: Point, value: number): PointValue | undefined {
  if (Number.isNaN(value)) return undefined;
  return quantity === STATUS ? (value === 1 ? 'closed' : 'open') : value;
}

function inForce(grid: Grid, point: Point): number {
  if (point.quantity === STATUS) {
    const changes = statusChanges(grid, point, true);
    return changes.length === 0 ? NaN : Number(changes.every((change) => repeats(grid, change)));
  }
  const table = grid.table(point.kind);
  const slot = table.resolve(point.element);
  return slot === NONE ? NaN : table.number(point.quantity, slot);
}

export function describePoints(
  { grid, map, states }: ScanContext,
  { point: name, kind, element, doubtful, limit = 100 }: PointsQuery,
): Pick<Points, 'pointCount' | 'doubtfulCount' | 'overriddenCount' | 'matched' | 'points'> {
  const all = [...map.points.keys()];
  const matched = all.filter((place) => {
    const point = map.points[place];
    if ((name ?? point.point) !== point.point || (kind ?? point.kind) !== point.kind) return false;
    if (doubtful && !states.doubt(place)) return false;
    return element === undefined || element === point.element || element === ownId(grid, point);
  });
  const time = (ms: number) => (Number.isNaN(ms) ? undefined : iso(ms));
  return {
    pointCount: all.length,
    doubtfulCount: all.filter((place) => states.doubt(place)).length,
    overriddenCount: states.overrides.size,
    matched: matched.length,
    points: matched.slice(0, limit).map((place) => {
      const point = map.points[place];
      return {
        point: point.point,
        kind: point.kind,
        element: point.element,
        quantity: point.quantity,
        value: valueOf(point, inForce(grid, point)),
        reported: valueOf(point, states.reported.get(place)),
        heard: time(states.heardMs.get(place)),
        doubt: states.doubt(place),
        since: time(states.doubtSinceMs.get(place)),
        override: states.overrides.get(point.point),
      };
    }),
  };
}
