import type { Grid } from '../model/grid.js';
import { fromSerializedGraph, GraphError } from '../model/serialized-graph.js';
import { findInJson } from './json-places.js';
import type { Source } from './source.js';
import { nativeJsonText } from './writers/json.js';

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
