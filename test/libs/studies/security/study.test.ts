import { describe, expect, it } from 'vitest';
import { Random } from '../../../../libs/graph/random/random.js';
import { Grid } from '../../../../libs/grid/grid.js';
import { wholeGrid } from '../../../../libs/studies/security/live/round-status.js';
import { powerFlow, security } from '../../../../libs/studies/security/queries.js';
import { randomGrid } from '../../../../scripts/bench/powerflow/random-grid.js';
import { smallGrid } from '../../../support/small-grid.js';
import { change, triangle } from '../../powerflow/grids.js';
import { watching } from './watching.js';

const load = (loadMw, loadMvar?) => change('bus.update', 'C', { loadMw, loadMvar });
const said = (alerts) => alerts.map(({ state, message }) => `${state}: ${message}`);

describe('the present flow', () => {
  it('raises, restates and clears an overload, each beyond the deadband', () => {
    const live = watching(triangle({ ratingMva: 100 }));
    const at = (state, percent) => [
      `${state}: Line AC (bus A to C) is loaded to ${percent}% of its 100 MVA`,
    ];
    expect([149, 151.5, 153, 149, 148, 165, 146].map((mw) => said(live.apply(load(mw))))).toEqual([
      [],
      at('raised', 101),
      [],
      [],
      at('updated', 99),
      at('updated', 110),
      ['cleared: Line AC (bus A to C) is no longer overloaded'],
    ]);
  });

  it('keeps one voltage alert as a sag spreads, and holds it while the island has no flow', () => {
    const grid = triangle();
    grid.apply(change('bus.update', 'B', { minVm: 0.92 }));
    const live = watching(grid);
    const [{ id, buses }] = live.apply(load(100, 300));
    expect(buses).toEqual(['C']);
    expect(live.apply(load(100, 450))).toMatchObject([
      { id, severity: 'critical', buses: ['C', 'B'] },
    ]);
    live.change(load(4000));
    // A new process knows nothing of the alert, and must not clear it either.
    const again = watching(grid, {}, live.alerter, 3);
    expect(again.solve()).toMatchObject([
      { kind: 'no-solution' },
      { id, state: 'updated', held: { figuresSeq: 2 } },
    ]);
    expect(again.last.status.state).toBe('no-solution');
    expect(again.apply(load(100, 0)).map(({ state }) => state)).toEqual(['cleared', 'cleared']);
  });

  it('says what an island lacks', () => {
    const grid = triangle();
    grid.addGenerator('small', 'C', { mw: 10, maxMw: 30 });
    expect(said(watching(grid).apply(change('bus.outage', 'A')))).toEqual([
      'raised: The island of bus C (2 buses, 100 MW of load) lacks 70 MW of generation, so it has no power flow',
    ]);
  });

  it('reports a slack beyond its capacity, which sharing avoids', () => {
    const strained = () => {
      const grid = triangle();
      grid.apply(change('generator.update', grid.generators.id(0), { mw: 50, maxMw: 60 }));
      grid.addGenerator('spare', 'B', { mw: 0, maxMw: 300 });
      return grid;
    };
    expect(watching(strained()).solve()).toEqual([]);
    expect(watching(strained(), { distributedSlack: false }).solve()).toMatchObject([
      { slackExcessMw: 40 },
    ]);
  });

  it('solves only the island that changed, and only for a change that counts', () => {
    const live = watching(triangle({ grid: triangle(), prefix: 'far' }));
    const solves = [load(100), load(90), load(90), change('line.restore', 'AB')].map(
      (one) => (live.apply(one), live.last.status.solves),
    );
    expect(solves).toEqual([2, 3, 3, 3]);
  });

  it('does not monitor bare topology, and follows regions that come', async () => {
    const grid = smallGrid();
    const live = watching(grid);
    live.solve();
    expect(live.last.status).toMatchObject({ state: 'not-monitored', islands: 0 });
    await live.round();
    expect(live.last.status).toMatchObject({ state: 'not-monitored', completeSeq: null });
    triangle({ grid, prefix: 'new', ratingMva: 50 });
    for (const id of ['newA', 'newB', 'newC']) live.flow.busMoved(grid.buses.find(id));
    expect(live.solve()).toMatchObject([{ lines: ['newAC'] }]);
  });

  it('counts what does not fit the list, and never calls that an end', () => {
    const grid = new Grid();
    for (let k = 0; k < 130; k++) triangle({ grid, prefix: `${k}`, ratingMva: 60 - k / 10 });
    const live = watching(grid);
    const raised = live.solve();
    expect([raised.length, raised[0].lines, live.last.status.overloads]).toEqual([
      100,
      ['129AC'],
      130,
    ]);
    expect(raised[99].message).toMatch(/shows 31 more violations/);
    expect(live.apply(change('line.update', '0AC', { ratingMva: 10 }))).toMatchObject([
      { state: 'raised', lines: ['0AC'] },
      { state: 'cleared', lines: ['31AC'], mergedInto: raised[99].id },
    ]);
  });
});

describe('the rounds', () => {
  /** Secure as it is. Without AC2, the loss of AB or BC overloads AC. */
  function doubled() {
    const grid = triangle({ ratingMva: 85 });
    grid.addLine('AC2', 'A', 'C', { x: 0.05 });
    return grid;
  }

  it('raise one alert for the line at risk, with its cause, and clear it with the restoration', async () => {
    const live = watching(doubled());
    expect(await live.round()).toEqual([]);
    live.change(change('line.outage', 'AB')).change(change('line.restore', 'AB'));
    const [alert, ...others] = await live.change(change('line.outage', 'AC2')).round();
    expect([alert, others]).toMatchObject([{ contingencyCount: 2, causes: [{ line: 'AC2' }] }, []]);
    expect(alert.message).toMatch(
      /^Losing line (AB|BC) .* would load line AC \(bus A to C\) to 118%, from 7\d%/,
    );
    expect(live.last.status).toMatchObject({ seq: 3, completeSeq: 3, checked: 4, insecure: 2 });
    expect(await live.change(change('line.restore', 'AC2')).round()).toMatchObject([
      { state: 'cleared' },
    ]);
  });

  it('gather the risks of the normal state, even when they start during an outage', async () => {
    const grid = doubled();
    for (const prefix of ['x', 'y']) {
      triangle({ grid, prefix, ratingMva: 85 });
      grid.addLine(`${prefix}link`, 'A', `${prefix}A`, { x: 0.01 });
    }
    grid.apply(change('line.outage', 'AC2'));
    expect(await watching(grid).round()).toMatchObject([
      { severity: 'info', contingencyCount: 4 },
      { severity: 'warning', contingencyCount: 2 },
    ]);
  });

  it('say so when a risk falls back among those of the normal state', async () => {
    const live = watching(triangle({ ratingMva: 85 }));
    const [{ id }] = await live.round();
    expect(await live.change(load(120)).round()).toMatchObject([
      { severity: 'warning' },
      { id, state: 'cleared' },
    ]);
    const [known, own] = await live.change(load(100)).round();
    expect([known.severity, own.mergedInto]).toEqual(['info', known.id]);
    expect(own.message).toMatch(/remains, but is back to about its size in the normal state/);
  });

  it.each([
    [60, {}, /to 16\d%, from 11\d%, of a short-term rating that is below its permanent one/],
    [90, {}, /to 11\d%, from 7\d%;/],
    [60, { rating: 'permanent' }, /to 118%, from 7\d%;/],
  ])(
    'point out a short-term rating below the permanent one: %d MVA, %o',
    async (mva, thresholds, words) => {
      const grid = triangle({ ratingMva: 85 });
      grid.apply(change('line.update', 'AC', { temporaryLimits: [{ mva, seconds: 600 }] }));
      expect((await watching(grid, thresholds).round())[0].message).toMatch(words);
    },
  );

  it('do not round a violation away', async () => {
    const [{ message }] = await watching(triangle({ ratingMva: 100 })).round();
    expect(message).toContain('would load line AC (bus A to C) to just over 100%, from 6');
  });

  it('do not chatter while a measured load moves about the limit', async () => {
    const live = watching(doubled());
    await live.round();
    live.change(change('line.outage', 'AC2'));
    const states = [];
    for (const mw of [85.5, 84.2, 85.6, 84.1, 85.2, 80]) {
      states.push(
        (await live.change({ ...load(mw), measured: true }).round()).map(({ state }) => state),
      );
    }
    expect(states).toEqual([['raised'], [], [], [], [], ['cleared']]);
  });

  it('let a quick pass run ahead, and an older round does not undo it', async () => {
    const live = watching(doubled());
    await live.round();
    const older = await live.change(load(101)).begin();
    expect(await live.change(change('line.outage', 'AC2')).quick()).toMatchObject([
      { state: 'raised', seq: 2 },
    ]);
    expect(older()).toEqual([]);
    expect(await live.change(change('line.restore', 'AC2')).round()).toMatchObject([
      { state: 'cleared', seq: 3 },
    ]);
  });

  it("count a DC link's far island", async () => {
    const grid = triangle({ grid: triangle({ ratingMva: 50 }), prefix: 'far' });
    grid.attributes.dcLinks = [
      { id: 'dc', from: 'farB', to: 'C', fromMw: 60, toMw: 60, inService: true },
    ];
    const alerts = await watching(grid).round();
    expect(alerts[0].contingencies.map(({ generators }) => generators?.[0])).toContain(
      grid.generators.id(1),
    );
  });

  it('name as complete only a state that every partition covered', () => {
    const partition = (lastSeq, ...covered) => ({
      lastSeq,
      status: { state: 'current', monitoredBuses: 1, covered },
    });
    const complete = (...partitions) =>
      wholeGrid(partitions, { seq: 20, lines: 0 }, undefined).completeSeq;
    expect(complete(partition(18, [2, 4], [10, 11]), partition(20, [3, 7], [14, 15]))).toBe(4);
    expect(complete(partition(18, [10, 11]), partition(3, [3]))).toBe(11);
    expect(complete(partition(18, [18]), partition(3, [3]))).toBe(20);
  });

  it('gives no settings until every partition has had a round', () => {
    const settings = { include: ['faults'], distributedSlack: true };
    const done = { status: { state: 'current', seq: 1, monitoredBuses: 9, settings }, lastSeq: 1 };
    const starting = { status: { state: 'starting' }, lastSeq: 1 };
    const given = (...partitions) =>
      wholeGrid(partitions, { seq: 1, lines: 0 }, undefined).settings;
    expect([given(starting), given(done, starting), given(done)]).toEqual([{}, {}, settings]);
  });
});

describe('in a substation', () => {
  /** C has a second busbar, with the load and a line of its own from A. */
  function coupled(loadMvar, isClosed) {
    const grid = triangle();
    grid.apply(change('bus.update', 'C', { loadMw: 0, nodeType: 'busbar' }));
    grid.addBus('C2', { nodeType: 'busbar' });
    grid.addLoad('town', 'C2', { mw: 100, mvar: loadMvar });
    grid.addLine('AC2', 'A', 'C2', { x: 0.05 });
    grid.addSwitch('coupler', 'C', 'C2', {
      switchType: 'breaker',
      inService: isClosed,
      normallyInService: isClosed,
    });
    return grid;
  }

  it('keeps the alert of a busbar that is still low once it is coupled', () => {
    const grid = coupled(300, false);
    grid.apply(change('line.update', 'AC', { x: 1 }));
    const live = watching(grid);
    const [{ id, buses }] = live.solve();
    expect(buses).toEqual(['C2']);
    expect(live.apply(change('switch.restore', 'coupler'))).toMatchObject([
      { id, state: 'updated', buses: ['C'] },
    ]);
  });

  it('does not call the voltage of a dark busbar mended', () => {
    const live = watching(coupled(300, false));
    live.solve();
    expect(said(live.apply(change('line.outage', 'AC2')))).toEqual([
      'cleared: Busbar C2 is no longer energised',
    ]);
  });

  it('knows a risk of the normal state again under the name that a merge gives it', async () => {
    const grid = coupled(150, false);
    grid.apply(change('bus.update', 'C', { minVm: 0.95 }));
    grid.apply(change('bus.update', 'C2', { minVm: 0.95 }));
    grid.addLine('AC3', 'A', 'C2', { x: 0.08 });
    for (const line of ['AC', 'BC']) grid.apply(change('line.update', line, { x: 5 }));
    const live = watching(grid);
    live.replaceList({ include: ['lines'] });
    expect(await live.round()).toMatchObject([{ severity: 'info', buses: ['C2'] }]);
    await live.change(change('switch.restore', 'coupler')).round();
    expect(live.last.notices.map(({ figures }) => [figures.severity, figures.buses[0]])).toEqual([
      ['info', 'C'],
    ]);
  });
});

it('gives a known lack of generation an alert of its own once it has grown', async () => {
  const grid = triangle();
  grid.addBus('D', { loadMw: 20 });
  grid.addLine('CD', 'C', 'D', { x: 0.05 });
  grid.addGenerator('small', 'D', { mw: 10, maxMw: 10 });
  const live = watching(grid);
  await live.round();
  const own = async (loadMw) =>
    (await live.change(change('bus.update', 'D', { loadMw })).round()).filter(
      ({ severity, lines }) => severity === 'warning' && lines[0] === 'CD',
    );
  expect(await own(21)).toEqual([]);
  expect(said(await own(60))).toEqual([
    'raised: Losing line CD (bus C to D) would leave an island short of 50 MW of generation',
  ]);
});

it('agrees with the batch studies as elements come and go', async () => {
  const plain = {
    distributedSlack: false,
    reactiveLimits: false,
    defaultMinVm: 0,
    defaultMaxVm: 2,
  };
  let violations = 0;
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    const grid = randomGrid(seed, 18, seed % 3 ? 0 : 0.1);
    const live = watching(grid, { ...plain, loadingDeadband: 0, voltageDeadband: 0 });
    const any = (table) => random.pick(table.ids.filter(Boolean));
    for (let step = 0; step < 40; step++) {
      const table = random.pick([grid.lines, grid.lines, grid.buses, grid.generators]);
      const action = random.pick([
        'outage',
        'restore',
        'restore',
        table.count > 2 ? 'remove' : 'outage',
      ]);
      const add = (kind, buses, attributes) => ({
        ...change(`${kind}.add`, `new${step}`, attributes),
        buses: Array.from({ length: buses }, () => any(grid.buses)),
      });
      live.apply(
        random.pick([
          change(`${table.kind}.${action}`, any(table)),
          change(`${table.kind}.${action}`, any(table)),
          change('bus.update', any(grid.buses), { loadMw: random.below(50) }),
          add('line', 2, { x: 0.05, ratingMva: 20 }),
          random.pick([add('bus', 0, { loadMw: 3 }), add('generator', 1, { maxMw: 80 })]),
        ]),
      );
      const named = (kind, list) =>
        live.last.notices
          .flatMap(({ figures }) => (figures.kind === kind ? figures[list] : []))
          .sort();
      const fresh = powerFlow(grid);
      expect(named('overload', 'lines')).toEqual(
        fresh.violations.flatMap((v) => v.line ?? []).sort(),
      );
      expect(named('voltage', 'buses')).toEqual(
        fresh.violations.flatMap((v) => v.bus ?? []).sort(),
      );
      violations += fresh.violations.length;
      if (step % 4) continue;

      await live.round();
      const { status } = live.last;
      const { base, contingencies } = security(grid, status.settings);
      const hasFlow = ({ line, generator }) =>
        line
          ? fresh.lines.find(({ id }) => id === line).fromMw !== null
          : fresh.generators.find(({ id }) => id === generator).mw !== null;
      const insecure = contingencies.filter(
        (one) =>
          hasFlow(one) &&
          (one.status === 'diverged' ||
            one.violations.length > 0 ||
            one.shortfallMw > base.shortfallMw + 1e-6),
      );
      expect(status).toMatchObject({
        contingencies: contingencies.length,
        insecure: insecure.length,
      });
    }
  }
  expect(violations).toBeGreaterThan(100);
});
