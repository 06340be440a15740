import { expect, it } from 'vitest';
import { Grid } from '../../../libs/grid/grid.js';
import { nameElement } from '../../../libs/grid/names.js';

it('names the stations and voltages of plain buses that have names', () => {
  const grid = new Grid();
  grid.addBus('1', { name: 'Ashby', kv: 400 });
  grid.addBus('2', { name: 'Corley', kv: 400 });
  grid.addBus('3', { kv: 132 });
  grid.addBus('4', { kv: 132 });
  grid.addBus('5', { name: 'Mill' });
  for (const [from, to] of ['12', '23', '34', '15']) grid.addLine(from + to, from, to);
  grid.addGenerator('G', '1');
  const named = (kind, id) => nameElement(grid, kind, grid.table(kind).find(id));

  expect(named('line', '12')).toBe('line 12 (Ashby to Corley, 400 kV)');
  expect(named('line', '23')).toBe('line 23 (Corley to bus 3, 400/132 kV)');
  expect(named('line', '34')).toBe('line 34 (bus 3 to 4)');
  expect(named('line', '15')).toBe('line 15 (Ashby to Mill)');
  expect(named('generator', 'G')).toBe('generator G (at Ashby, 400 kV)');
  expect(named('bus', '2')).toBe('bus 2 Corley (400 kV)');
  expect(named('bus', '3')).toBe('bus 3');
});
