import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { IN_SERVICE, IS_NODE } from '../../grid/table.js';
import { Contraction, contractions } from './contraction.js';

/** A grid as its electrical buses: what solvers and studies see. docs/reference/model.md has the rules. */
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
  const { ids, traits } = grid.buses;
  for (let bus = 0; bus < ids.length; bus++) if (traits[bus] & IS_NODE) return true;
  return false;
}

/** A bus-branch grid is its own view. */
function ownView(grid: Grid): BusBranch {
  return { grid, source: grid, busOf: (bus) => bus, nodesOf: (bus) => [bus], counts: () => true };
}

/**
 * The view of a grid as it stands or, with NORMALLY_IN_SERVICE, as its switches normally are. It does
 * not follow later changes. Lines, generators and loads keep their slots.
 */
export function busBranch(grid: Grid, state: number = IN_SERVICE): BusBranch {
  return isNodeBreaker(grid) ? new Contraction(grid, state) : ownView(grid);
}

/** The view whose `grid` this is. Any other grid is taken as its own. */
export function viewOf(grid: Grid): BusBranch {
  return contractions.get(grid) ?? ownView(grid);
}

/** The nodes of a bus that users count, by id: its busbar sections, as a rule. */
export function countedIds(view: BusBranch, bus: number): string[] {
  const nodes = view.nodesOf(bus).filter((node) => view.counts(node));
  return nodes.map((node) => view.source.buses.id(node));
}

/** The slot in the view for an id that a user gave: NONE if it is unknown. */
export function findBus(view: BusBranch, id: string): number {
  const node = view.source.buses.find(id);
  if (node === NONE || view.busOf(node) !== NONE) return node === NONE ? NONE : view.busOf(node);
  throw new InputError(`node ${quote(id)} is on no electrical bus: open switches isolate it`);
}
