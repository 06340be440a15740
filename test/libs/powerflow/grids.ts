import { Grid } from '../../../libs/grid/grid.js';

/** A generator at A feeds 100 MW at C over AC (two thirds of it) and over AB and BC. */
export function triangle({ ratingMva = 0, prefix = '', grid = new Grid() } = {}) {
  const [A, B, C] = ['A', 'B', 'C'].map((bus) => prefix + bus);
  grid.addBus(A, { busType: 'reference' });
  grid.addBus(B);
  grid.addBus(C, { loadMw: 100, minVm: 0.9 });
  grid.addLine(`${prefix}AB`, A, B, { x: 0.05 });
  grid.addLine(`${prefix}BC`, B, C, { x: 0.05 });
  grid.addLine(`${prefix}AC`, A, C, { x: 0.05, ratingMva });
  grid.addGenerator(`${prefix}G`, A, { mw: 100, maxMw: 5000, vm: 1 });
  return grid;
}

export const change = (type, id, attributes?) => {
  const [kind, action] = type.split('.');
  return { kind, action, id, attributes };
};

export const byId = (rows) => Object.fromEntries(rows.map((row) => [row.id, row]));
