import { describe, expect, it } from 'vitest';
import { Random } from '../../../../libs/graph/random/random.js';
import { Grid } from '../../../../libs/grid/grid.js';
import { temporarily } from '../../../../libs/grid/temporary-change.js';
import { FaultCases } from '../../../../libs/studies/faults/fault-cases.js';
import { faults } from '../../../../libs/studies/faults/faults.js';
import { exposures } from '../../../../libs/studies/islanding/exposure-query.js';
import { evaluateContingencies } from '../../../../libs/studies/islanding/queries.js';
import { IslandingStudy } from '../../../../libs/studies/islanding/study.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';
import { Engine } from '../../../../libs/topology/engine.js';
import { summarise } from '../../../../libs/topology/totals.js';
import {
  operate,
  randomChange,
  randomSubstations,
  twoStations,
} from '../../topology/bus-branch/substations.js';

const STANDARD = { contingencyMw: 50, contingencyBuses: 10 };
const unserved = (grid) => summarise(0, new Engine(grid).totals()).unservedMw;

/** Spreads a fault element by element, straight from the definition. */
function spread(grid, { busbar, line }, failed) {
  const { buses, lines, switches } = grid;
  const nodes = new Set(busbar ? [buses.find(busbar)] : []);
  const inside = new Set();
  const isPlain = (node) => buses.text('nodeType', node) === undefined;
  const closedEnds = (slot) => {
    if (lines.inService(slot)) return grid.conducts(slot) ? lines.places(slot) : [];
    return lines.text('openEnd', slot) === 'to' ? [lines.bus(slot, 0)] : [];
  };
  const enter = (slot) => {
    inside.add(slot);
    for (const node of closedEnds(slot)) if (!isPlain(node)) nodes.add(node);
  };
  if (line) enter(lines.find(line));
  const met = new Set();
  for (const node of nodes) {
    if (!isPlain(node))
      lines.at(node).forEach((slot) => closedEnds(slot).includes(node) && enter(slot));
    for (const slot of switches.at(node).filter((slot) => grid.switchConducts(slot))) {
      const opens = (switches.text('switchType', slot) ?? 'breaker') === 'breaker';
      if (opens && switches.id(slot) !== failed) met.add(slot);
      else for (const end of switches.places(slot)) nodes.add(end);
    }
  }
  const opened = [...met].filter((slot) => switches.places(slot).some((end) => !nodes.has(end)));
  const after = temporarily((change) => {
    for (const node of nodes) change.setInService(buses, node, false);
    for (const slot of inside) change.setInService(lines, slot, false);
    return unserved(grid);
  });
  return {
    breakers: switches.sort(opened).map((slot) => switches.id(slot)),
    branchesOut: lines.sort([...inside]).map((slot) => lines.id(slot)),
    lostMw: after - unserved(grid),
  };
}

describe('faults', () => {
  it('says what stands in for switches, only if there are none', () => {
    expect(faults(twoStations()).assumption).toBeUndefined();
    const plain = new Grid();
    plain.addBus('A');
    expect(faults(plain).assumption).toMatch(/no switches.*--substations/);
  });

  it('names the breakers and the load lost, also when a breaker fails', () => {
    const busbar = faults(twoStations(), { breakerFailure: true }).faults[2];
    const breakers = ['coupler', 'Cl2.b', 'Cm.b'];
    expect(busbar).toMatchObject({ busbar: 'C2', breakers, lostMw: 80, lostLoads: ['mill'] });
    expect(busbar.breakerFailures[0]).toMatchObject({ breaker: 'coupler', lostMw: 140 });
  });

  it('agrees with spreading each fault by hand', () => {
    for (let seed = 1; seed <= 15; seed++) {
      const random = new Random(seed);
      const grid = randomSubstations(random);
      for (let step = 0; step < 6; step++) grid.apply(randomChange(random, grid, step));
      for (const fault of faults(grid, { breakerFailure: true }).faults) {
        expect(fault, `seed ${seed}`).toMatchObject(spread(grid, fault));
        for (const failure of fault.breakerFailures) {
          expect(failure, `seed ${seed}`).toMatchObject(spread(grid, fault, failure.breaker));
        }
      }
    }
  });

  it('gives a solver a line fault as an outage, and a busbar fault as a changed grid', () => {
    const cases = new FaultCases(twoStations());
    const [, first, , line] = cases.list();
    const lines = (grid) =>
      [0, 1].map((l) => [
        grid.busIds(grid.lines, l),
        grid.conducts(l),
        grid.lines.text('openEnd', l),
      ]);
    expect(cases.outage(first)).toBeUndefined();
    expect(cases.during(first, lines)).toEqual([
      [['A', 'C1'], false, 'to'],
      [['A', 'C2'], true, undefined],
    ]);
    expect(cases.outage(line)).toEqual({ lines: [0], generators: [], buses: [] });
  });

  it("opens the switches and drops the loads of a user's own contingency", () => {
    const contingencies = [
      { switches: ['coupler', 'Al2.b'], remarks: { a: 1 } },
      { loads: ['town'] },
    ];
    expect(evaluateContingencies(twoStations(), { contingencies }).contingencies).toMatchObject([
      { lossMw: 80, cutOff: ['C2'], islands: 2, remarks: { a: 1 } },
      { lossMw: 60, cutOff: [], islands: 1 },
    ]);
  });
});

describe('the live screening of a node-breaker grid', () => {
  function watched() {
    const grid = twoStations();
    const live = new LiveGrid(grid);
    const study = live.attach((view) => new IslandingStudy(view));
    return { grid, live, run: () => study.run(STANDARD) };
  }

  it('tells what a fault would drop with a coupler open, and why that ends', () => {
    const { live, run } = watched();
    operate(live, 'outage', 'coupler');
    const [{ key, message }] = run().notices;
    expect(message).toBe(
      'With breaker coupler (Corley 400 kV) open, a fault on line 2 (Ashby 400 kV to Corley 400 kV) ' +
        'would drop 80 MW and cut off 1 bus; 1 more contingency is exposed.',
    );
    operate(live, 'restore', 'coupler');
    expect(run().ended[key].message).toMatch(/has ended: its cause is no longer in force/);
  });

  it('sees a load moved to the other busbar, though no electrical bus changes', () => {
    const { live, run } = watched();
    operate(live, 'restore', 'Cm.d1');
    operate(live, 'outage', 'Cm.d');
    expect(run().notices[0].message).toMatch(
      /a fault on busbar 1 \(Corley 400 kV\) would drop 140 MW/,
    );
  });

  it('keeps one alert for a line, whichever of its switches are open', () => {
    const { grid, live, run } = watched();
    const keys = ['Al1.b', 'Cl1.b', 'Cl1.d'].map((id) => {
      operate(live, 'outage', id);
      const { notices } = run();
      expect(notices[0].message).toMatch(/^With line 1 \(Ashby 400 kV to Corley 400 kV\) out, /);
      return notices.map(({ key }) => key).join();
    });
    expect(new Set(keys).size).toBe(1);
    expect(exposures(grid, {}, STANDARD).exposures[0].message).toBe(run().notices[0].message);
    expect(exposures(grid, { offset: 1 }, STANDARD)).toMatchObject({ total: 1, exposures: [] });
  });
});
