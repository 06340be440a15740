import { expect, it } from 'vitest';
import { Grid } from '../../../../libs/grid/grid.js';
import { AlertStore } from '../../../../libs/stages/alerter/alert-store.js';
import { Reconciler } from '../../../../libs/stages/alerter/reconciler.js';
import { exposures } from '../../../../libs/studies/islanding/exposure-query.js';
import { IslandingStudy } from '../../../../libs/studies/islanding/study.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';

const STANDARD = { contingencyMw: 50, contingencyBuses: 10 };

it('counts what falls off a full list, pages it, and clears only what has ended', () => {
  const grid = new Grid();
  for (let n = 0; n < 102; n++) {
    grid.addBus(`a${n}`);
    grid.addBus(`b${n}`, { loadMw: 100 + n });
    grid.addGenerator(`${n}`, `a${n}`, { maxMw: 500 });
    for (const id of [`${n}`, `spare${n}`]) grid.addLine(id, `a${n}`, `b${n}`);
  }
  const live = new LiveGrid(grid);
  const study = live.attach((view) => new IslandingStudy(view));
  const reconciler = new Reconciler(new AlertStore(new Map()), new Map());
  let seq = 0;
  function alertsAfter(action, lines) {
    for (const line of lines) live.apply({ kind: 'line', action, id: `${line}` });
    const alerts = [];
    const result = { source: 'study', seq: ++seq, timeMs: 0, ...study.run(STANDARD) };
    reconciler.apply(result, 0, { send: (_, { alert }) => alerts.push(alert) });
    return alerts;
  }
  expect(alertsAfter('outage', Array(100).keys())).toHaveLength(100);

  const alerts = alertsAfter('outage', [100, 101]);
  const counter = alerts.find(({ message }) => message.startsWith('3 more exposures stand'));
  const cleared = alerts.filter(({ state }) => state === 'cleared');
  expect(cleared.map(({ mergedInto }) => mergedInto)).toEqual(Array(3).fill(counter.id));
  expect(cleared[0].message).toMatch(/has not ended/);
  const page = exposures(grid, { offset: 99 }, STANDARD);
  expect(page.total).toBe(102);
  expect(page.exposures.map(({ causes }) => causes[0].line)).toEqual(['2', '1', '0']);

  const [ended] = alertsAfter('restore', [101]).filter(({ state }) => state === 'cleared');
  expect(ended.message).toMatch(/line 101 out has ended: its cause is no longer in force/);
  expect(ended.mergedInto).toBeUndefined();
});
