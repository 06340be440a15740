import { expect, it } from 'vitest';
import { Grid } from '../../../libs/grid/grid.js';
import { powerFlow } from '../../../libs/powerflow/power-flow.js';
import { security } from '../../../libs/studies/security/security.js';

/** B draws 50 MW and C feeds 20 MW, as one electrical bus at the end of a line. */
function joined(inService) {
  const grid = new Grid();
  grid.addBus('A', { kv: 110 });
  grid.addBus('B', { kv: 110, loadMw: 50 });
  grid.addBus('C', { kv: 110, loadMw: -20 });
  grid.addGenerator('G', 'A', { mw: 30, maxMw: 100 });
  grid.addLine('AB', 'A', 'B', { r: 0, x: 0.1, inService });
  grid.addSwitch('BC', 'B', 'C', {});
  return grid;
}

it('does not net the loads of buses that a switch joins', () => {
  expect(powerFlow(joined(true)).unservedMw).toBe(0);
  expect(powerFlow(joined(false)).unservedMw).toBe(50);
  expect(security(joined(true)).contingencies[0]).toMatchObject({ unservedMw: 50, lostMw: 50 });
});
