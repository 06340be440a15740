// Small grids that each need one kind of remedy.
import { Grid } from '../../../../libs/grid/grid.js';

const line = (x, ratingMva, more?) => ({ r: x / 20, x, ratingMva, ...more });

/** Two circuits carry 120 MW to a town. Either alone is overloaded. */
export function townGrid({ spare = false, localMw = 0 } = {}) {
  const grid = new Grid();
  grid.addBus('plant', { busType: 'reference', minVm: 0.9, maxVm: 1.1 });
  grid.addBus('town', { loadMw: 120, loadMvar: 12, minVm: 0.9, maxVm: 1.1 });
  grid.addGenerator('main', 'plant', { mw: 120, maxMw: 300, vm: 1 });
  for (const id of ['a', 'b']) grid.addLine(id, 'plant', 'town', line(0.05, 100));
  if (spare) grid.addLine('spare', 'plant', 'town', line(0.05, 100, { inService: false }));
  if (localMw) grid.addGenerator('local', 'town', { mw: 0, maxMw: localMw });
  return grid;
}

/** A station with two busbars. Power passes through it, from a strong line to a weak one. */
export function stationGrid({ coupled = true } = {}) {
  const grid = new Grid();
  grid.addBus('plant', { busType: 'reference' });
  grid.addBus('town', { loadMw: 150 });
  grid.addBus('north', { nodeType: 'busbar', loadMw: 30 });
  grid.addBus('south', { nodeType: 'busbar', loadMw: coupled ? 20 : 60 });
  grid.addGenerator('main', 'plant', { mw: 200, maxMw: 400, vm: 1 });
  grid.addSwitch('coupler', 'north', 'south', { inService: coupled });
  grid.addLine('strong', 'plant', 'north', line(0.01, 300));
  grid.addLine('long', 'plant', 'south', line(0.3, coupled ? 100 : 25));
  grid.addLine('weak', 'south', 'town', line(0.05, coupled ? 60 : 200));
  grid.addLine('direct', 'plant', 'town', line(0.1, 200));
  return grid;
}

/** Two feeders of three sections each, with one breaker each, and a tie between their far ends. */
export function feederGrid() {
  const grid = new Grid();
  grid.addBus('source', { nodeType: 'busbar', busType: 'reference' });
  grid.addGenerator('grid', 'source', { maxMw: 50, vm: 1 });
  for (const feeder of ['a', 'b']) {
    let last = 'source';
    for (const k of [1, 2, 3]) {
      const [head, tail, load] = ['head', 'tail', 'bus'].map((part) => `${feeder}${k}-${part}`);
      for (const id of [head, tail]) grid.addBus(id, { nodeType: 'node' });
      grid.addBus(load, { nodeType: 'busbar', loadMw: 1, minVm: 0.9 });
      grid.addSwitch(`${feeder}${k}-in`, last, head, {
        switchType: k === 1 ? 'breaker' : 'load-break',
      });
      grid.addLine(`${feeder}${k}`, head, tail, line(0.1, 10));
      grid.addSwitch(`${feeder}${k}-out`, tail, load, { switchType: 'load-break' });
      last = load;
    }
  }
  grid.addSwitch('tie', 'a3-bus', 'b3-bus', { switchType: 'load-break', inService: false });
  return grid;
}
