import { NONE } from '../../graph/arrays/lists.js';
import { meaningOf } from '../../events/admission.js';
import { RULES_VERSION } from '../../events/rules.js';
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { linkedRegionsAround } from '../../grid/region.js';
import { installChunk, chunksOf } from '../../grid/chunk.js';
import { Nodes } from '../../topology/nodes.js';
import type { Totals } from '../../topology/totals.js';
import type { CheckpointEntries } from '../../log/ports.js';
import { SavedGrid } from '../../stages/saved-grid.js';
import { saveInto } from '../../runtime/save-into.js';
import { Stages, type Snapshot } from '../replay/stages.js';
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
  const inside = linkedRegionsAround(
    grid,
    changes.flatMap((change) => meaningOf(grid, change)).flatMap((change) => busesOf(grid, change)),
  );
  const router = gridEntries(grid, [...inside]).set(
    'state',
    JSON.stringify({ ...stages.router.position, rules: RULES_VERSION }),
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

function busesOf(grid: Grid, { kind, id, buses = [], ends, attributes }: Change): number[] {
  const table = grid.table(kind);
  const slot = table.find(id);
  const regulated = attributes?.regulatedBus ? [attributes.regulatedBus as string] : [];
  const named = [...buses, ...(ends ? [ends.from, ends.to] : []), ...regulated].map((bus) =>
    grid.buses.find(bus),
  );
  if (slot !== NONE) named.push(kind === 'bus' ? slot : table.bus(slot));
  return named.filter((bus) => bus !== NONE);
}

/** The two figures of the other regions that cannot be had by subtraction. */
function figuresOutside(grid: Grid, inside: Set<number>): Fork['rest'] {
  const rest = { largestIsland: 0, rankMass: 0 };
  const nodes = Nodes.of(grid);
  for (const island of new IslandSearch(grid).around(grid.buses.ids.keys())) {
    if (inside.has(island[0])) continue;
    const size = island.reduce((sum, bus) => sum + Number(nodes.counts(bus)), 0);
    rest.largestIsland = Math.max(rest.largestIsland, size);
    rest.rankMass += size > 1 ? size : 0.15 * size;
  }
  return rest;
}
