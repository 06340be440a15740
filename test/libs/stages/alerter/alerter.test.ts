import { expect, it } from 'vitest';
import { Grid } from '../../../../libs/grid/grid.js';
import { Pipeline } from '../../../../libs/history/replay/pipeline.js';
import { batch, outage, restore, smallGrid } from '../../../support/small-grid.js';

const NO_LOSS_ALERTS = { connectivityLoss: 1, regionLoss: 1 };

function monitor(thresholds = NO_LOSS_ALERTS, grid = smallGrid()) {
  const pipeline = new Pipeline(grid, { partitions: 2, thresholds });
  return (event) => pipeline.submit(JSON.stringify(event)).alerts;
}

const lines = (alerts) => alerts.map(({ state, id, message }) => `${state} ${id} ${message}`);

it('tells which outage cut off which buses and megawatts, and when they are back', () => {
  const apply = monitor();
  expect(apply(outage('AB'))).toEqual([]);
  const time = '2026-03-01T10:15:02.120Z';
  const raised = apply(outage('CD', { id: 'scada-1', time, cause: 'lightning' }));
  expect(lines(raised)).toEqual([
    'raised islanding-2-1 N-2: outage of line CD (bus C to D; lightning) cut off 3 buses (D, E and F) with 120 MW of load and no generation.',
    'raised supply-loss-2-2 N-2: outage of line CD (bus C to D; lightning) left 120 MW unserved at 3 buses (D, E and F). Closing line FB (bus F to B) would bring supply back.',
  ]);
  expect(raised[0]).toMatchObject({
    severity: 'critical',
    time,
    eventId: 'scada-1',
    outages: 2,
    causes: [{ type: 'line.outage', line: 'CD', from: 'C', to: 'D', cause: 'lightning' }],
    buses: ['D', 'E', 'F'],
    loadMw: 120,
    generationMw: 0,
    energised: false,
    acknowledged: false,
  });
  expect(apply(outage('CD'))).toEqual([]);
  expect(lines(apply(restore('CD')))).toEqual([
    'cleared islanding-2-1 N-1: after restoration of line CD (bus C to D), 3 buses (D, E and F) are no longer cut off.',
    'cleared supply-loss-2-2 N-1: after restoration of line CD (bus C to D), supply is back at 3 buses (D, E and F), where 120 MW was unserved.',
  ]);
  expect(apply(outage('CD')).map((alert) => alert.id)).toEqual([
    'islanding-5-1',
    'supply-loss-5-2',
  ]);
});

it('clears when a tie brings the buses back, and takes an open tie for no outage', () => {
  const apply = monitor();
  apply(outage('CD'));
  expect(apply(restore('FB'))).toMatchObject([{ state: 'cleared' }, { state: 'cleared' }]);
  apply(restore('CD'));
  expect(apply(outage('FB'))).toEqual([]);
});

it('ranks the ties that would restore supply, and keeps that advice current', () => {
  const apply = monitor();
  apply({ type: 'line.update', line: 'FB', ratingMva: 70 });
  const [, { message }] = apply(outage('CD'));
  expect(message).toMatch(/Closing line FB .* but is rated for only 70 MW\.$/);
  const tie = { type: 'line.add', line: 'QD', from: 'Q', to: 'D', inService: false };
  expect(apply(tie)).toMatchObject([
    {
      state: 'updated',
      restoration: [
        { line: 'QD', from: 'Q', to: 'D', mw: 120 },
        { line: 'FB', mw: 70 },
      ],
    },
  ]);
  const [first] = apply({ type: 'generator.outage', generator: 'GP' });
  expect(first).toMatchObject({ buses: ['D', 'E', 'F'], restoration: [{ line: 'FB' }] });
});

it('counts the side without supply as cut off, even if it is the larger', () => {
  const [islanding] = monitor()(batch(outage('AB'), outage('CA')));
  expect(islanding.buses).toEqual(['B', 'C', 'D', 'E', 'F']);
});

it('keeps an alert when its first bus leaves it', () => {
  const apply = monitor();
  const [islanding] = apply(outage('CD'));
  expect(apply({ type: 'bus.outage', bus: 'D' })[0]).toMatchObject({
    id: islanding.id,
    state: 'updated',
    buses: ['E', 'F'],
    causes: [{ line: 'CD' }],
    changes: [{ type: 'bus.outage', bus: 'D' }],
  });
});

it('never says that supply is back when two dark islands merely join', () => {
  const apply = monitor();
  apply(batch(outage('CD'), outage('EF')));
  expect(lines(apply(restore('EF')).filter((alert) => alert.state === 'cleared'))).toEqual([
    'cleared islanding-1-2 N-1: after restoration of line EF (bus E to F), bus F is still cut off, and now covered by alert islanding-1-1.',
    'cleared supply-loss-1-4 N-1: after restoration of line EF (bus E to F), the loss of supply at bus F is now covered by alert supply-loss-1-3.',
  ]);
});

it('evaluates a batch once, and blames only the members that matter', () => {
  const apply = monitor();
  expect(apply(batch(outage('CD'), restore('CD')))).toEqual([]);
  const alerts = apply({ ...batch(outage('AB'), outage('EF'), outage('PQ')), cause: 'storm' });
  expect(alerts.filter((alert) => alert.kind === 'islanding')).toMatchObject([
    { buses: ['F'], causes: [{ line: 'EF', cause: 'storm' }] },
    { buses: ['Q'], causes: [{ line: 'PQ', cause: 'storm' }] },
  ]);
});

it('carries alerts across a move between partitions with no news but the tie', () => {
  const apply = monitor();
  const raised = apply(outage('PQ'));
  expect(
    apply({ type: 'line.add', line: 'QA', from: 'Q', to: 'A', inService: false }),
  ).toMatchObject([{ id: raised[1].id, state: 'updated', restoration: [{ line: 'QA' }] }]);
  expect(lines(apply(restore('QA')))).toEqual([
    expect.stringMatching(/^updated islanding-1-1/),
    expect.stringMatching(/^cleared supply-loss-1-2/),
  ]);
  expect(apply(restore('PQ'))).toMatchObject([{ id: raised[0].id, state: 'cleared' }]);
});

it('raises no supply alert, and calls energising unknown, without generators', () => {
  const grid = new Grid();
  for (const id of 'ABC') grid.addBus(id, { loadMw: 5, name: `Station ${id}` });
  for (const id of ['AB', 'BC']) grid.addLine(id, id[0], id[1]);
  const alerts = monitor(NO_LOSS_ALERTS, grid)(outage('BC'));
  expect(alerts).toMatchObject([{ kind: 'islanding', energised: null }]);
  expect(alerts[0].message).toBe(
    'N-1: outage of line BC (bus B to C) cut off bus C Station C with 5 MW of load.',
  );
});

it('raises connectivity-loss for a region alone, then overall', () => {
  const apply = monitor({
    islandingBuses: 99,
    supplyLossMw: 999,
    connectivityLoss: 0.1,
    regionLoss: 0.5,
  });
  expect(lines(apply(outage('PQ')))).toEqual([
    'raised connectivity-loss-1-1 N-1: outage of line PQ (bus P to Q) brought connectivity loss in the 2-bus region of bus P to 100% (threshold 50%).',
  ]);
  expect(apply(outage('EF'))).toMatchObject([
    { scope: 'grid', connectivityLoss: 12 / 32, severity: 'critical', outages: 2 },
  ]);
  expect(apply(restore('EF'))).toMatchObject([{ scope: 'grid', state: 'cleared' }]);
});

it('follows its thresholds both ways', () => {
  const apply = monitor({
    ...NO_LOSS_ALERTS,
    islandingBuses: 2,
    supplyLossMw: 50,
    criticalMw: 500,
  });
  expect(apply(outage('EF'))).toEqual([]);
  const load = (loadMw) => apply({ type: 'bus.update', bus: 'F', loadMw });
  expect(load(51)).toMatchObject([{ kind: 'supply-loss', state: 'raised', severity: 'warning' }]);
  expect(load(500)).toMatchObject([{ state: 'updated', severity: 'critical', unservedMw: 500 }]);
  expect(load(2)[0].message).toMatch(/still unserved at bus F is within the threshold/);
  expect(() => monitor({ regionLoss: 5 })).toThrow(/regionLoss must be a share from 0 to 1/);
});
