import { NONE } from '../../graph/arrays/lists.js';
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { regionsAround } from '../../grid/region.js';
import { installChunk, chunksOf } from '../../grid/chunk.js';
import type { Totals } from '../../topology/totals.js';
import type { CheckpointEntries } from '../../log/ports.js';
import { SavedGrid } from '../../stages/saved-grid.js';
import { saveInto, Stages, type Snapshot } from '../replay/stages.js';
import { IslandSearch } from '../../grid/island-search.js';

/** The regions that some changes touch, and what the rest of the grid adds to the totals. */
export interface Fork {
  snapshot: Snapshot;
  whole: Totals;
  rest: { largestIsland: number; rankMass: number };
}

/** Whole regions of a grid, in the form that crosses to another thread. */
export function gridEntries(grid: Grid, buses: number[]): CheckpointEntries {
  const copy = new SavedGrid(new Map());
  copy.grid.attributes = grid.attributes;
  for (const chunk of chunksOf(grid, buses)) installChunk(copy.grid, chunk);
  return saveInto(new Map(), copy);
}

/** Copies only what the changes can reach, so that a what-if on a feeder does not cost the grid. */
export function fork(stages: Stages, changes: Change[]): Fork {
  const { grid } = stages;
  const inside = regionsAround(
    grid,
    changes.flatMap((change) => busesOf(grid, change)),
  );
  const router = gridEntries(grid, [...inside]).set(
    'state',
    JSON.stringify(stages.router.position),
  );
  const snapshot = { router, alerter: stages.alerterEntries() };
  return { snapshot, whole: stages.totals(), rest: figuresOutside(grid, inside) };
}

export function openFork({ snapshot, whole, rest }: Fork): Stages {
  const stages = new Stages(1, snapshot);
  const others = { ...whole };
  for (const [name, value] of Object.entries(stages.totals()) as [keyof Totals, number][]) {
    others[name] -= value;
  }
  stages.countBeside({ ...others, largestIsland: rest.largestIsland });
  return stages;
}

function busesOf(grid: Grid, { kind, id, buses = [], ends }: Change): number[] {
  const table = grid.table(kind);
  const slot = table.find(id);
  const named = [...buses, ...(ends ? [ends.from, ends.to] : [])].map((bus) =>
    grid.buses.find(bus),
  );
  if (slot !== NONE) named.push(kind === 'bus' ? slot : table.bus(slot));
  return named.filter((bus) => bus !== NONE);
}

/** The two figures of the other regions that cannot be had by subtraction. */
function figuresOutside(grid: Grid, inside: Set<number>): Fork['rest'] {
  const rest = { largestIsland: 0, rankMass: 0 };
  for (const island of new IslandSearch(grid).around(grid.buses.ids.keys())) {
    if (inside.has(island[0])) continue;
    rest.largestIsland = Math.max(rest.largestIsland, island.length);
    rest.rankMass += island.length > 1 ? island.length : 0.15;
  }
  return rest;
}
