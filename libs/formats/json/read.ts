import type { Grid } from '../../grid/grid.js';
import { fromSerializedGraph, GraphError } from '../../grid/serialized-graph.js';
import { findInJson } from '../input/json-places.js';
import type { Source } from '../input/source.js';
import { nativeJsonText } from './write.js';

/** Reads graphology's serialised graph, already parsed from `source`. */
export function gridOfJson(source: Source, graph: unknown): Grid {
  try {
    return fromSerializedGraph(graph, (message) => source.warn(message));
  } catch (error) {
    if (!(error instanceof GraphError)) throw error;
    throw source.fault(error.message, findInJson(source, error.path));
  }
}

export function toNativeJson(grid: Grid): string {
  return [...nativeJsonText(grid)].join('');
}
