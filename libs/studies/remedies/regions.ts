// A search solves its grid many times, so it is given only the regions that concern it.
import { chunksOf, installChunk } from '../../grid/chunk.js';
import { Grid } from '../../grid/grid.js';
import { linkedRegionsAround } from '../../grid/region.js';

function copyOf(grid: Grid, buses: number[]): Grid {
  const copy = new Grid();
  copy.attributes = grid.attributes;
  for (const chunk of chunksOf(grid, buses)) installChunk(copy, chunk);
  return copy;
}

/** The regions around some buses, and what makes the rest. If there is no rest, the grid is not copied. */
export function divide(grid: Grid, seeds: number[]): { near: Grid; rest?: () => Grid } {
  const inside = linkedRegionsAround(grid, seeds);
  if (inside.size === grid.buses.count) return { near: grid };
  const rest = () =>
    copyOf(
      grid,
      grid.buses.inOrder().filter((bus) => !inside.has(bus)),
    );
  return { near: copyOf(grid, [...inside]), rest };
}
