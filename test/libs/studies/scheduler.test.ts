import { expect, it } from 'vitest';
import { resolveThresholds } from '../../../libs/alerts/thresholds.js';
import { LiveGrid } from '../../../libs/studies/live-grid.js';
import { liveStudies } from '../../../libs/studies/registry.js';
import { StudyScheduler } from '../../../libs/studies/scheduler.js';
import { triangle } from '../powerflow/grids.js';

const thresholds = resolveThresholds();

function scheduled(grid, studies) {
  const live = new LiveGrid(grid);
  const found = {};
  const scheduler = new StudyScheduler(
    studies.map((Study) => live.attach((view) => new Study(view))),
    { ran() {}, failed() {}, found: (task, findings) => (found[task] = findings) },
  );
  return { live, scheduler, found };
}

it('finds the same whatever the order of the studies', () => {
  const [forward, backward] = [liveStudies, liveStudies.toReversed()].map((studies) => {
    const { live, scheduler, found } = scheduled(triangle(), studies);
    while (scheduler.work(0, thresholds));
    live.apply({ kind: 'line', action: 'outage', id: 'AB' });
    scheduler.invalidate();
    while (scheduler.work(1, thresholds));
    return { found, report: [...scheduler.report(100)] };
  });
  expect(forward.found.exposure.notices).not.toEqual([]);
  expect(backward).toEqual(forward);
});

it('repeats a sliced task until it is finished, and goes on past one that fails', () => {
  let slices = 0;
  const alertTasks = [
    { name: 'long', sliced: true, run: () => ({ notices: [], unfinished: ++slices < 3 }) },
    {
      name: 'broken',
      run() {
        throw new Error('no memory');
      },
    },
  ];
  const { scheduler, found } = scheduled(triangle(), [
    class {
      alertTasks = alertTasks;
    },
  ]);
  expect([1, 2, 3].map(() => scheduler.work(0, thresholds))).toEqual([true, true, false]);
  expect(found).toEqual({
    long: { notices: [] },
    broken: { notices: [], partial: true, status: { failed: 'no memory' } },
  });
});
