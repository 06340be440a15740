import { fromGraph, toGraph, type Graph } from '../grid/graphology.js';
import { readCompactGrid } from './read-grid.js';
import type { ReadOptions } from './read-options.js';
import type { WriteOptions } from './write-grid.js';

export { FileErrors } from './input/faults.js';
export type { ReadOptions } from './read-options.js';
export type { OutputFormat, WriteOptions } from './write-grid.js';

/** Reads a grid file into a graphology graph. */
export async function readGrid(path: string, options?: ReadOptions): Promise<Graph> {
  return toGraph(await readCompactGrid(path, options));
}

/** Writes a graph as `gridwarden convert` does, in the format that the path's extension implies. */
export async function writeGrid(graph: Graph, path: string, options?: WriteOptions): Promise<void> {
  const writer = await import('./write-grid.js');
  return writer.writeGrid(fromGraph(graph), path, options);
}
