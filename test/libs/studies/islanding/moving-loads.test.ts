import { expect, it } from 'vitest';
import { withSubstations } from '../../../../libs/generators/substations/expand.js';
import { changesOf } from '../../../../libs/grid/measurements.js';
import { IslandingStudy } from '../../../../libs/studies/islanding/study.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';
import { Grid } from '../../../../libs/grid/grid.js';

/** `buses` loads in a row behind three lines, of which two then go out. */
function exposed(buses, layout?) {
  const plain = new Grid();
  plain.addBus('A');
  plain.addGenerator('G', 'A', { mw: 200 });
  const ids = Array.from({ length: buses }, (_, k) => `B${k}`);
  for (const id of ids) plain.addBus(id, { loadMw: 104 / buses });
  for (const id of '123') plain.addLine(id, 'A', 'B0');
  for (const id of ids.slice(1)) plain.addLine(`to ${id}`, 'B0', id);
  const live = new LiveGrid(layout ? withSubstations(plain, { layout }) : plain);
  const study = live.attach((view) => new IslandingStudy(view));
  const shown = () =>
    study
      .run({ contingencyMw: 100, contingencyBuses: 500 })
      .notices.map(({ figures }) => Math.round(figures.loadMw));
  for (const id of '12') live.apply({ kind: 'line', action: 'outage', id });
  expect(shown()).toEqual([104]);
  const [kind, quantity] = layout ? (['load', 'mw'] as const) : (['bus', 'loadMw'] as const);
  return (mw) => {
    const values = ids.map(() => mw / buses);
    for (const change of changesOf({ kind, quantity, ids, values })) live.apply(change);
    return shown();
  };
}

it.each([
  ['one bus', 1, undefined],
  ['more buses than an alert names', 130, undefined],
  ['a load in a substation', 1, 'double'],
])('neither rewords nor clears the exposure of %s while its load drifts', (_, buses, layout) => {
  const after = exposed(buses, layout);
  expect([107, 97, 103, 130, 85, 97].map(after)).toEqual([[104], [104], [104], [130], [], []]);
});
