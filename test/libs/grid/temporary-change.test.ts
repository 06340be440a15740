import { expect, it } from 'vitest';
import { Grid } from '../../../libs/grid/grid.js';
import { temporarily } from '../../../libs/grid/temporary-change.js';

it('undoes nested changes after a throw, and tells no watcher', () => {
  const grid = new Grid();
  const { lines } = grid;
  for (const id of 'AB') grid.addBus(id);
  grid.addLine('closed', 'A', 'B');
  grid.addLine('out', 'A', 'B', { inService: false, normallyInService: true });
  grid.addLine('open', 'A', 'B', { inService: false });
  const heard = [];
  lines.watcher = { statusChanged: (slot) => heard.push(slot), rowChanged: () => {} };
  const state = () => [[0, 1, 2].filter((line) => grid.conducts(line)), lines.out, lines.outages];

  const look = (outer) => {
    outer.setInService(lines, 1, true);
    temporarily((inner) => {
      inner.setInService(lines, 0, false);
      inner.setInService(lines, 0, false);
      expect(state()).toEqual([[1], 2, 1]);
    });
    expect(state()).toEqual([[0, 1], 1, 0]);
    throw new Error('diverged');
  };
  expect(() => temporarily(look)).toThrow('diverged');
  expect(state()).toEqual([[0], 2, 1]);
  expect(heard).toEqual([]);
});
