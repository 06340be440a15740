import { messageOf } from '../model/errors.js';
import type { Grid } from '../model/grid.js';
import { fromSerializedGraph, GraphError, toSerializedGraph } from '../model/serialized-graph.js';
import { findInJson } from './json-places.js';
import type { Source } from './source.js';

/** Reads graphology's serialised graph. */
export function parseNativeJson(source: Source): Grid {
  let graph: unknown;
  try {
    graph = JSON.parse(source.text);
  } catch (error) {
    // The walk throws the same fault with its place.
    findInJson(source, []);
    throw source.fault(`not valid JSON: ${messageOf(error)}`);
  }
  try {
    return fromSerializedGraph(graph, (message) => source.warn(message));
  } catch (error) {
    if (!(error instanceof GraphError)) throw error;
    throw source.fault(error.message, findInJson(source, error.path));
  }
}

/** One element to a line, so that a diff or an error message points at one element. */
export function toNativeJson(grid: Grid): string {
  const { options, attributes, nodes, edges } = toSerializedGraph(grid);
  const block = (open: string, rows: string[], close: string, indent: string) =>
    rows.length === 0
      ? open + close
      : `${open}\n${indent}  ${rows.join(`,\n${indent}  `)}\n${indent}${close}`;
  const list = (items: unknown[], indent: string) =>
    block(
      '[',
      items.map((item) => JSON.stringify(item)),
      ']',
      indent,
    );
  const gridRows = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => {
      const json = Array.isArray(value) ? list(value, '    ') : JSON.stringify(value);
      return `${JSON.stringify(name)}: ${json}`;
    });
  const members = [
    `"options": ${JSON.stringify(options)}`,
    `"attributes": ${block('{', gridRows, '}', '  ')}`,
    `"nodes": ${list(nodes, '  ')}`,
    `"edges": ${list(edges, '  ')}`,
  ];
  return `${block('{', members, '}', '')}\n`;
}
