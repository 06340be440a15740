import { fromGraph, toGraph, type Graph } from '../grid/graphology.js';
import type { GridCheck } from './check/schemas.js';
import { readCompactGrid } from './read-grid.js';
import type { ReadOptions } from './read-options.js';
import type { WriteOptions } from './write-grid.js';

export type { Finding, GridCheck } from './check/schemas.js';
export { FileErrors } from './input/faults.js';
export type { ReadOptions } from './read-options.js';
export type { OutputFormat, WriteOptions } from './write-grid.js';

/** Reads a grid file into a graphology graph. */
export async function readGrid(path: string, options?: ReadOptions): Promise<Graph> {
  return toGraph(await readCompactGrid(path, options));
}

/** What `gridwarden check` reports. Only a path, not a graph, can tell what its reader left out. */
export async function checkGrid(grid: string | Graph, options?: ReadOptions): Promise<GridCheck> {
  const checker = await import('./check/check.js');
  return checker.checkGrid(
    typeof grid === 'string' ? await readCompactGrid(grid, options) : fromGraph(grid),
  );
}

/** Writes a graph as `gridwarden convert` does, in the format that the path's extension implies. */
export async function writeGrid(graph: Graph, path: string, options?: WriteOptions): Promise<void> {
  const writer = await import('./write-grid.js');
  return writer.writeGrid(fromGraph(graph), path, options);
}
