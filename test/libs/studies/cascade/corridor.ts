import { Grid } from '../../../../libs/grid/grid.js';

/** A plant that feeds a town of 100 MW over lossless lines in parallel, named a, b, c and so on. */
export function corridor(ratings, town = {}) {
  const grid = new Grid();
  grid.addBus('plant', { busType: 'reference' });
  grid.addBus('town', { loadMw: 100, ...town });
  grid.addGenerator('big', 'plant', { mw: 100, maxMw: 300, vm: 1 });
  ratings.forEach((ratingMva, k) =>
    grid.addLine('abcdef'[k], 'plant', 'town', { x: 0.02, ratingMva }),
  );
  return grid;
}

/** The same with a breaker at each end of each line, but that b and c share theirs at the town. */
export function switchedCorridor(ratings) {
  const grid = new Grid();
  for (const id of ['plant', 'town']) grid.addBus(id, { nodeType: 'busbar' });
  const bay = (busbar, name) => {
    const node = `${busbar}-${name}`;
    if (grid.buses.find(node) >= 0) return node;
    grid.addBus(node, { nodeType: 'node' });
    grid.addSwitch(`cb-${node}`, busbar, node);
    return node;
  };
  grid.addGenerator('big', bay('plant', 'big'), { mw: 100, maxMw: 300, vm: 1 });
  grid.addLoad('homes', bay('town', 'homes'), { mw: 100 });
  ratings.forEach((ratingMva, k) => {
    const id = 'abcdef'[k];
    grid.addLine(id, bay('plant', id), bay('town', id === 'c' ? 'b' : id), { x: 0.02, ratingMva });
  });
  return grid;
}
