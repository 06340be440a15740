import { fromGraph, type Graph } from '../grid/graphology.js';
import type { WriteOptions } from './write-grid.js';

export { FileErrors } from './input/faults.js';
export type { ReadOptions } from './read-options.js';
export type { OutputFormat, WriteOptions } from './write-grid.js';

/** Writes a graph as `gridwarden convert` does, in the format that the path's extension implies. */
export async function writeGrid(graph: Graph, path: string, options?: WriteOptions): Promise<void> {
  const writer = await import('./write-grid.js');
  return writer.writeGrid(fromGraph(graph), path, options);
}
