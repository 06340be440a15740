import graphology from 'graphology';
import type { AbstractGraph, GraphConstructor } from 'graphology-types';
import { InputError, quote } from './errors.js';
import type { Grid } from './grid.js';
import { fromSerializedGraph, toSerializedGraph } from './serialized-graph.js';

export type Graph = AbstractGraph;

// Under NodeNext the typings call the default export a namespace; at run time it is the class.
const GraphClass = graphology as unknown as GraphConstructor;

/** An undirected multigraph in the native shape. Each edge's source is its line's from bus. */
export function toGraph(grid: Grid): Graph {
  const serialized = toSerializedGraph(grid);
  // graphology keeps neighbours in plain objects, so such a key would write to their prototype.
  const unsafe = serialized.nodes.find(({ key }) => key in Object.prototype);
  if (unsafe) {
    throw new InputError(`bus ${quote(unsafe.key)}: graphology cannot hold a node with this id`);
  }
  return new GraphClass(serialized.options).import(serialized);
}

/** Any graphology graph as a grid: each edge, directed or not, is a line with the edge's key. */
export function fromGraph(graph: Graph): Grid {
  return fromSerializedGraph(graph.export());
}
