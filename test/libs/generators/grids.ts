import { Grid } from '../../../libs/grid/grid.js';
import { randomPairs } from '../graph/sample-graphs.js';

/** From pairs of ids, or from text such as `1-2 2-3`. Lines count from 1. */
export function gridOf(pairs) {
  const grid = new Grid();
  const list = typeof pairs === 'string' ? pairs.split(' ').map((pair) => pair.split('-')) : pairs;
  for (const ends of list.map((pair) => pair.map(String))) {
    for (const bus of ends) if (grid.buses.find(bus) < 0) grid.addBus(bus);
    grid.addLine(String(grid.lines.count + 1), ...ends);
  }
  return grid;
}

/** Trees and meshes, with loops, parallel and open lines, a dead bus, and a slot used twice. */
export function tangledGrid(random) {
  const pairs = ['a', 'b', 'c', 'd'].flatMap((part, chords) =>
    randomPairs(random, 2 + random.below(14), 3 * chords).map((ends) => ends.map((v) => part + v)),
  );
  const grid = gridOf(pairs);
  grid.addLine('open', 'a0', 'b0', { inService: false });
  grid.addBus('dead', { inService: false });
  grid.addLine('to dead', 'dead', 'c0');
  grid.removeBus(grid.buses.find('a1'));
  grid.addBus('late');
  grid.addLine('to late', 'late', 'd1');
  return grid;
}
