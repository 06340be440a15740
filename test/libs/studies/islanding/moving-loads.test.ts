import { expect, it } from 'vitest';
import { changesOf } from '../../../../libs/grid/measurements.js';
import { IslandingStudy } from '../../../../libs/studies/islanding/study.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';
import { Grid } from '../../../../libs/grid/grid.js';

it('neither rewords nor clears an exposure while its load drifts', () => {
  const grid = new Grid();
  grid.addBus('A');
  grid.addBus('B', { loadMw: 104 });
  grid.addGenerator('G', 'A', { mw: 200 });
  for (const id of '123') grid.addLine(id, 'A', 'B');
  const live = new LiveGrid(grid);
  const study = live.attach((view) => new IslandingStudy(view));
  const shown = () =>
    study
      .run({ contingencyMw: 100, contingencyBuses: 50 })
      .notices.map(({ figures }) => figures.loadMw);
  for (const id of '12') live.apply({ kind: 'line', action: 'outage', id });
  expect(shown()).toEqual([104]);
  const after = (mw) => {
    for (const change of changesOf({ kind: 'bus', quantity: 'loadMw', ids: ['B'], values: [mw] }))
      live.apply(change);
    return shown();
  };
  expect([107, 97, 103, 130, 85, 97].map(after)).toEqual([[104], [104], [104], [130], [], []]);
});
