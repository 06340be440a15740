import { Grid } from '../../libs/grid/grid.js';

/**
 * A ring A-B-C with a generator at A, and a feeder C-D-E-F whose far end has an open tie to B.
 * Apart from it, P-Q has a generator of its own. Lines are named by their buses.
 */
export function smallGrid() {
  const grid = new Grid();
  const loads = { A: 0, B: 10, C: 20, D: 30, E: 40, F: 50, P: 0, Q: 5 };
  for (const [id, loadMw] of Object.entries(loads)) grid.addBus(id, { loadMw });
  for (const id of ['AB', 'BC', 'CA', 'CD', 'DE', 'EF', 'PQ']) grid.addLine(id, id[0], id[1]);
  grid.addLine('FB', 'F', 'B', { inService: false });
  grid.addGenerator('GA', 'A', { mw: 150, maxMw: 200 });
  grid.addGenerator('GP', 'P', { mw: 5, maxMw: 8 });
  return grid;
}

export const outage = (line, rest = {}) => ({ type: 'line.outage', line, ...rest });
export const restore = (line, rest = {}) => ({ type: 'line.restore', line, ...rest });
export const batch = (...events) => ({ type: 'batch', events });
