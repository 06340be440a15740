// A cell is the nodes that closed switches join without passing a busbar: a bay, or part of one.
import { fit, NONE } from '../graph/arrays/lists.js';
import type { Grid } from './grid.js';
import { CLOSED, IN_SERVICE, IS_NODE } from './table.js';

export interface Cell {
  nodes: number[];
  /** Whether a closed switch joins it to a busbar or plain bus. If not, it is a whole electrical bus. */
  onBusbar: boolean;
  hasOpenSwitch: boolean;
  /** Whether all its switches are as they normally are, so that it is the same cell in both states. */
  isNormal: boolean;
}

// Walks never overlap within a thread.
let seen = new Float64Array(0);
let stamp = 0;

/** Whether a row of `buses` is neither a busbar section nor a plain bus. */
export function isNode({ buses }: Grid, bus: number): boolean {
  return (buses.traits[bus] & IS_NODE) !== 0;
}

/** The cell of a node, now or normally, as it would be with the switch `opened` open. */
export function cellOf(grid: Grid, node: number, state: number = IN_SERVICE, opened = NONE): Cell {
  const { terminals, status } = grid.switches;
  const cell: Cell = { nodes: [node], onBusbar: false, hasOpenSwitch: false, isNormal: true };
  if (seen.length < grid.buses.ids.length) seen = fit(seen, grid.buses.ids.length);
  seen[node] = ++stamp;
  for (let next = 0; next < cell.nodes.length; next++) {
    for (let t = terminals.first(cell.nodes[next]); t !== NONE; t = terminals.next(t)) {
      const slot = terminals.line(t);
      const far = terminals.farBus(t);
      if (status[slot] !== CLOSED && status[slot] !== 0) cell.isNormal = false;
      if (slot === opened || !(status[slot] & state)) cell.hasOpenSwitch = true;
      else if (seen[far] === stamp) continue;
      else if (isNode(grid, far)) seen[cell.nodes[cell.nodes.push(far) - 1]] = stamp;
      else cell.onBusbar = true;
    }
  }
  return cell;
}

/** The lines, generators and loads that have only this switch to join them to a busbar. */
export function equipmentBehind(
  grid: Grid,
  slot: number,
): { kind: 'line' | 'generator' | 'load'; slot: number }[] {
  const sides = grid.switches
    .places(slot)
    .map((bus) => (isNode(grid, bus) ? cellOf(grid, bus, IN_SERVICE, slot) : undefined))
    .filter((cell) => cell?.onBusbar === false);
  if (sides.length === 0) return [];
  const found = [];
  for (const kind of ['line', 'generator', 'load'] as const) {
    const table = grid.table(kind);
    const { terminals, arity } = table;
    const slots: number[] = [];
    for (const cell of sides) {
      for (const node of cell!.nodes) {
        for (let t = terminals.first(node); t !== NONE; t = terminals.next(t))
          slots.push(Math.floor(t / arity));
      }
    }
    for (const row of slots.length > 1 ? table.sort([...new Set(slots)]) : slots)
      found.push({ kind, slot: row });
  }
  // In a substation without busbars, either side may be the whole of it.
  return sides.length === 2 && found.length > 1 ? [] : found;
}
