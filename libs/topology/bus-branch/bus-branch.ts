import type { Grid } from '../../grid/grid.js';
import { IN_SERVICE } from '../../grid/table.js';
import { Contraction } from './contraction.js';

/** A grid as its electrical buses: what solvers and studies see. docs/substations.md has the rules. */
export interface BusBranch {
  /** It has no switches or nodes. Its lines, generators and loads keep their ids and order. */
  readonly grid: Grid;
  readonly source: Grid;
  /** The slot in `grid` of a node's electrical bus; NONE on a dead stub. */
  busOf(node: number): number;
  /** The slots in `source` of a bus's nodes, in order. */
  nodesOf(bus: number): number[];
  /** Whether a node is one of the buses that users count. */
  counts(node: number): boolean;
}

export function isNodeBreaker(grid: Grid): boolean {
  if (grid.hasSwitches) return true;
  for (const notes of grid.buses.notes.values()) if (notes.nodeType === 'node') return true;
  return false;
}

/** A bus-branch grid is its own view. */
export function ownView(grid: Grid): BusBranch {
  return { grid, source: grid, busOf: (bus) => bus, nodesOf: (bus) => [bus], counts: () => true };
}

/**
 * The view of a grid as it stands or, with NORMALLY_IN_SERVICE, as its switches normally are. It does
 * not follow later changes. Lines, generators and loads keep their slots.
 */
export function busBranch(grid: Grid, state: number = IN_SERVICE): BusBranch {
  return isNodeBreaker(grid) ? new Contraction(grid, state) : ownView(grid);
}
