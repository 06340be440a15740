import { describe, expect, it } from 'vitest';
import { Random } from '../../../../libs/graph/random/random.js';
import { chunksOf } from '../../../../libs/grid/chunk.js';
import { Grid } from '../../../../libs/grid/grid.js';
import { temporarily } from '../../../../libs/grid/temporary-change.js';
import { analyzeGrid } from '../../../../libs/studies/centrality/analyze.js';
import { ReportTable } from '../../../../libs/studies/centrality/report-table.js';
import { CentralityStudy } from '../../../../libs/studies/centrality/study.js';
import { minCut, path } from '../../../../libs/studies/islanding/queries.js';
import { IslandingStudy } from '../../../../libs/studies/islanding/study.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';
import { busBranch } from '../../../../libs/topology/bus-branch/bus-branch.js';
import { Engine } from '../../../../libs/topology/engine.js';
import { Nodes } from '../../../../libs/topology/nodes.js';
import { operate, randomChange, randomSubstations, twoStations } from './substations.js';

const rowsOf = (grid) => [
  grid.attributes,
  ...[grid.buses, ...grid.equipment].map((table) =>
    table
      .inOrder()
      .map((s) => [table.id(s), table.status[s], grid.busIds(table, s), table.ownAttributes(s)]),
  ),
];

function watched(grid) {
  const live = new LiveGrid(grid);
  const changes = [];
  const { view } = live.attach((view) => ({
    view,
    beforeChange: ({ kind, action, id }) => changes.push(`${kind}.${action} ${id}`),
    busMoved() {},
  }));
  return { live, view, changes };
}

const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, v) => (typeof v === 'number' ? +v.toFixed(7) : v)));

describe('the view of electrical buses', () => {
  it('is the grid itself where there are no switches or nodes', () => {
    const grid = new Grid();
    grid.addBus('1');
    expect(busBranch(grid).grid).toBe(grid);
  });

  it('splits a bus, leaves a line open at one end, and makes no bus of a dead stub', () => {
    const { live, view, changes } = watched(twoStations());
    const ids = () => view.buses.inOrder().map((bus) => view.buses.id(bus));
    expect(ids()).toEqual(['A', 'C1']);
    operate(live, 'restore', 'Cm.d1');
    operate(live, 'outage', 'Cm.d1');
    expect(changes).toEqual([]);
    operate(live, 'outage', 'coupler', 'Al2.b', 'Al2.d', 'Ct.b');
    expect(ids()).toEqual(['A', 'C1', 'C2']);
    expect(view.busIds(view.lines, 1)).toEqual(['A', 'C2']);
    expect([view.lines.inService(1), view.lines.text('openEnd', 1)]).toEqual([false, 'from']);
    expect(view.buses.inOrder().map((bus) => view.loadMw(bus))).toEqual([0, 0, 80]);
    operate(live, 'outage', 'Cl2.b');
    expect(view.lines.text('openEnd', 1)).toBeUndefined();
  });

  it('sums shunts, keeps the tightest voltage limits, and renames regulated buses', () => {
    const grid = twoStations();
    grid.buses.assign(grid.buses.find('C1'), { shuntMvar: 5, minVm: 0.9, maxVm: 1.05 });
    grid.buses.assign(grid.buses.find('Cm'), { shuntMvar: 2, minVm: 0.95, maxVm: 1.1 });
    grid.generators.assign(0, { regulatedBus: 'Cm' });
    const view = busBranch(grid).grid;
    expect(view.buses.attributes(1)).toMatchObject({ shuntMvar: 7, minVm: 0.95, maxVm: 1.05 });
    expect(view.generators.text('regulatedBus', 0)).toBe('C1');
  });

  it('answers cuts and paths about any busbar section', () => {
    const cut = minCut(twoStations(), { to: ['C2'] });
    expect(cut).toMatchObject({ lines: ['1', '2'], cutOff: ['C1', 'C2'], loadMw: 140 });
    expect(path(twoStations(), { from: 'C2' })).toMatchObject({ buses: ['C1', 'A'], distance: 1 });
  });

  it('stays equal to a contraction from scratch, and so do the studies on it', () => {
    const thresholds = { contingencyMw: 3, contingencyBuses: 2 };
    let exposures = 0;
    for (let seed = 1; seed <= 15; seed++) {
      const random = new Random(seed);
      const grid = randomSubstations(random);
      const { live, view } = watched(grid);
      const centrality = live.attach((view) => new CentralityStudy(view));
      const islanding = live.attach((view) => new IslandingStudy(view));
      for (let step = 0; step < 40; step++) {
        live.apply(randomChange(random, grid, step));
        const where = `seed ${seed}, step ${step}`;
        expect(rowsOf(view), where).toEqual(rowsOf(busBranch(grid).grid));
        if (step % 3 > 0) continue;
        centrality.run();
        const fresh = analyzeGrid(grid).toReport();
        const kept = new ReportTable(fresh.summary, centrality.report()).toReport();
        expect(rounded(kept), where).toEqual(rounded(fresh));
        const { notices } = islanding.run(thresholds);
        expect(notices, where).toEqual(new IslandingStudy(grid).run(thresholds).notices);
        exposures += notices.length;
      }
    }
    expect(exposures).toBeGreaterThan(50);
  });

  it('counts buses and lost pairs as the per-event engine does', () => {
    for (let seed = 1; seed <= 40; seed++) {
      const random = new Random(seed);
      const grid = randomSubstations(random);
      for (let step = 0; step < 10; step++) grid.apply(randomChange(random, grid, step));
      const { summary, buses, lines } = analyzeGrid(grid).toReport();
      const nodes = Nodes.of(grid);
      const counted = grid.buses.inOrder().filter((node) => nodes.counts(node));
      expect(buses.map(({ id }) => id)).toEqual(counted.map((node) => grid.buses.id(node)));
      for (const { id, lossPairs } of lines) {
        const left = temporarily((change) => {
          change.setInService(grid.lines, grid.lines.find(id), false);
          return new Engine(grid).totals().connectivity;
        });
        expect(lossPairs, `seed ${seed}, line ${id}`).toBe(summary.connectivity - left);
      }
    }
  });

  it('follows regions that come and go', () => {
    const grid = twoStations();
    const { live, view } = watched(grid);
    const other = randomSubstations(new Random(1));
    for (const chunk of chunksOf(other, other.buses.inOrder())) {
      live.install({ ...chunk, order: chunk.order.map((order) => order + 100) });
    }
    live.settle();
    expect(rowsOf(view)).toEqual(rowsOf(busBranch(grid).grid));
    live.dropRegion('A');
    expect(view.lines.find('1')).toBe(-1);
    expect(rowsOf(view)).toEqual(rowsOf(busBranch(grid).grid));
  });
});
