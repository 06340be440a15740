import { expect, it } from 'vitest';
import { outageFactors } from '../../../libs/powerflow/outage-factors.js';
import { powerFlow } from '../../../libs/powerflow/power-flow.js';
import { byId, change, triangle } from './grids.js';

it('predicts the DC flow with two external grids and a closed switch', () => {
  const grid = triangle();
  grid.apply(change('generator.update', 'G', { externalGrid: true }));
  grid.addGenerator('H', 'B', { externalGrid: true, mw: 0, vm: 1 });
  grid.addBus('D');
  grid.addSwitch('CD', 'C', 'D');
  grid.addLine('BD', 'B', 'D', { x: 0.2 });
  const flows = () => byId(powerFlow(grid, { dc: true }).lines);
  const [before, factors] = [flows(), outageFactors(grid, 'AC')];
  grid.apply(change('line.outage', 'AC'));
  const after = flows();
  expect([...factors.keys()]).toEqual(['AB', 'BC', 'AC', 'BD']);
  for (const [id, factor] of factors) {
    expect(before[id].fromMw + factor * before.AC.fromMw).toBeCloseTo(after[id].fromMw ?? 0, 6);
  }
});
