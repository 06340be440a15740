import { messageOf } from '../model/errors.js';
import type { Grid } from '../model/grid.js';
import { fromSerializedGraph, GraphError } from '../model/serialized-graph.js';
import { findInJson } from './json-places.js';
import type { Source } from './source.js';
import { nativeJsonText } from './writers/json.js';

/** Reads graphology's serialised graph. */
export function parseNativeJson(source: Source): Grid {
  return gridOfJson(source, parseJson(source));
}

export function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    // The walk throws the same fault with its place.
    findInJson(source, []);
    throw source.fault(`not valid JSON: ${messageOf(error)}`);
  }
}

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
