import { DirectedGraph } from 'graphology';
import { expect, it } from 'vitest';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { InputError } from '../../../libs/grid/errors.js';
import { fromGraph, toGraph } from '../../../libs/grid/graphology.js';
import { Grid } from '../../../libs/grid/grid.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';

function twoBuses(first = 'a') {
  const grid = new Grid();
  grid.addBus(first, { loadMw: 5 });
  grid.addBus('b');
  grid.addLine('1', 'b', first, { tap: 0.95 });
  grid.addLine('2', first, 'b', { inService: false });
  grid.addLine('__proto__', 'b', 'b');
  grid.addGenerator('g', 'b', { maxMw: 9 });
  return grid;
}

it('keeps parallel lines, self-loops, orientation and generators', () => {
  const graph = toGraph(twoBuses());
  expect(graph.mapEdges((key, attributes, from, to) => [key, from, to, attributes])).toEqual([
    ['1', 'b', 'a', { tap: 0.95 }],
    ['2', 'a', 'b', { inService: false }],
    ['__proto__', 'b', 'b', {}],
  ]);
  expect(graph.getNodeAttributes('a')).toEqual({ loadMw: 5 });
  expect(graph.getAttribute('generators')).toEqual([{ id: 'g', bus: 'b', maxMw: 9 }]);
});

it('marks a line with an outage as out of service', () => {
  const grid = twoBuses();
  grid.apply({ kind: 'line', action: 'outage', id: '1' });
  expect(toGraph(grid).getEdgeAttribute('1', 'inService')).toBe(false);
});

it.each([twoBuses, demoGrid])('gives the same grid back', (make) => {
  const grid = make();
  expect(JSON.parse(toNativeJson(fromGraph(toGraph(grid))))).toEqual(
    JSON.parse(toNativeJson(grid)),
  );
});

it.each(['__proto__', 'constructor'])(
  'refuses the bus id %s, which graphology mishandles',
  (id) => {
    expect(() => toGraph(twoBuses(id))).toThrow(InputError);
  },
);

it('takes any graph, and checks its attributes', () => {
  const graph = new DirectedGraph();
  graph.mergeEdge(2, 1, { x: 0.1 });
  graph.mergeEdge(1, 2);
  const grid = fromGraph(graph);
  expect(grid.lines.ids).toEqual(graph.edges());
  expect(grid.busIds(grid.lines, 0)).toEqual(['2', '1']);
  expect(grid.lines.number('x', 0)).toBe(0.1);

  graph.setNodeAttribute(1, 'loadMw', 'much');
  expect(() => fromGraph(graph)).toThrow('bus "1": loadMw must be a finite number');
});
