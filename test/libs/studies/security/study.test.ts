import { describe, expect, it } from 'vitest';
import { Grid } from '../../../../libs/grid/grid.js';
import { SecurityStudy } from '../../../../libs/studies/security/study.js';
import { powerFlow, security } from '../../../../libs/studies/security/queries.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { randomGrid } from '../../../../scripts/bench/powerflow/random-grid.js';
import { smallGrid } from '../../../support/small-grid.js';
import { change, triangle } from '../../powerflow/grids.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';

const STANDARD = { overloadLoading: 1, loadingDeadband: 0.02, voltageDeadband: 0.005 };
const SHARP = { overloadLoading: 1, loadingDeadband: 0, voltageDeadband: 0 };

function watching(grid, thresholds = STANDARD) {
  const owner = new LiveGrid(grid);
  const watch = owner.attach((view) => new SecurityStudy(view));
  let seq = 0;
  const solve = () => watch.solve(thresholds);
  return {
    watch,
    solve,
    apply(one) {
      owner.apply(one);
      seq++;
      return solve();
    },
    screen: (budgetMs = Infinity) => watch.advance(seq, thresholds, budgetMs),
  };
}

const load = (loadMw, loadMvar?) => change('bus.update', 'C', { loadMw, loadMvar });
const messages = ({ notices: candidates }) => candidates.map(({ message }) => message);
const keys = ({ notices: candidates }) => candidates.map(({ key }) => key);

describe('the present flow', () => {
  it('raises, restates and clears an overload, each beyond the deadband', () => {
    const live = watching(triangle({ ratingMva: 100 }));
    const said = [149, 151.5, 153, 149, 148, 165, 146].map((mw) => messages(live.apply(load(mw))));
    const at = (percent) => [`Line AC (bus A to C) is loaded to ${percent}% of its 100 MVA`];
    expect(said).toEqual([[], at(101), at(101), at(101), at(99), at(110), []]);
  });

  it('keeps one voltage notice as a sag spreads, and replaces it when the island collapses', () => {
    const grid = triangle();
    grid.apply(change('bus.update', 'B', { minVm: 0.92 }));
    const live = watching(grid);
    expect(live.apply(load(100, 300)).notices).toMatchObject([
      { key: 'low:C', figures: { buses: ['C'] } },
    ]);
    expect(live.apply(load(100, 450)).notices).toMatchObject([
      { key: 'low:C', figures: { kind: 'voltage', severity: 'critical', buses: ['C', 'B'] } },
    ]);
    expect(live.apply(load(4000)).notices).toMatchObject([{ figures: { kind: 'no-solution' } }]);
    expect(live.screen().status.contingencies).toBe(0);
    expect(live.apply(load(100, 0)).notices).toEqual([]);
  });

  it('says what an island lacks', () => {
    const grid = triangle();
    grid.addGenerator('small', 'C', { mw: 10, maxMw: 30 });
    expect(messages(watching(grid).apply(change('bus.outage', 'A')))).toEqual([
      'The island of bus C (2 buses, 100 MW of load) lacks 70 MW of generation, so it has no power flow',
    ]);
  });

  it('solves only the island that changed, and only for a change that counts', () => {
    const live = watching(triangle({ grid: triangle(), prefix: 'far' }));
    expect(live.solve().status).toMatchObject({ islands: 2, solves: 2 });
    live.screen();
    expect(live.apply(load(90)).status.solves).toBe(3);
    expect(live.apply(load(90)).status.solves).toBe(3);
    expect(live.apply(change('line.restore', 'AB')).status.solves).toBe(3);
    expect(live.screen(0).status).toMatchObject({ contingencies: 6, checked: 4, completeSeq: 0 });
  });

  it('passes over bare topology, follows regions that come and go, and hears of a new base', () => {
    const grid = smallGrid();
    const live = watching(grid);
    expect(live.solve()).toMatchObject({ notices: [], status: { islands: 0 } });
    triangle({ grid, prefix: 'new', ratingMva: 50 });
    const region = ['newA', 'newB', 'newC'].map((id) => grid.buses.find(id));
    for (const bus of region) live.watch.busMoved(bus);
    expect(keys(live.solve())).toEqual(['overload:newAC']);
    expect(live.screen().notices).toHaveLength(1);
    grid.attributes = { baseMva: 1 };
    expect(keys(live.solve())).toEqual(['unsolved:newA']);
    for (const bus of region) live.watch.busMoved(bus);
    for (const bus of region) grid.removeBus(bus);
    expect(live.solve()).toMatchObject({ notices: [], status: { islands: 0 } });
    expect(live.screen()).toMatchObject({ notices: [], done: true });
  });

  it('lists the worst 100, and counts them all', () => {
    const grid = new Grid();
    for (let k = 0; k < 130; k++) triangle({ grid, prefix: `${k}`, ratingMva: 60 - k / 10 });
    const { notices: candidates, status } = watching(grid).solve();
    expect([candidates.length, candidates[0].key, status.overloads]).toEqual([
      100,
      'overload:129AC',
      130,
    ]);
  });
});

describe('the rolling N-1', () => {
  /** Secure as it is. Without AC2, the loss of AB or BC overloads AC. */
  function doubled() {
    const grid = triangle({ ratingMva: 85 });
    grid.addLine('AC2', 'A', 'C', { x: 0.05 });
    return grid;
  }

  it('raises one notice for the line at risk, and clears it with the restoration', () => {
    const live = watching(doubled());
    expect(live.screen()).toMatchObject({ notices: [], done: true, status: { coverage: 1 } });
    live.apply(change('line.outage', 'AC2'));
    const { notices: candidates, status } = live.screen();
    expect(candidates).toMatchObject([{ key: 'overload:AC', figures: { contingencyCount: 2 } }]);
    expect(candidates[0].message).toMatch(/^Losing line (AB|BC) would load line AC to 118%/);
    expect(status).toMatchObject({ seq: 1, completeSeq: 1, checked: 3, insecure: 2 });
    live.apply(change('line.restore', 'AC2'));
    expect(live.screen().notices).toEqual([]);
  });

  it('gathers the risks of the normal state, even when it starts during an outage', () => {
    const grid = doubled();
    for (const prefix of ['x', 'y']) {
      triangle({ grid, prefix, ratingMva: 85 });
      grid.addLine(`${prefix}link`, 'A', `${prefix}A`, { x: 0.01 });
    }
    grid.apply(change('line.outage', 'AC2'));
    expect(watching(grid).screen().notices).toMatchObject([
      { key: 'normal-state:overload', figures: { contingencyCount: 4 } },
      { key: 'overload:AC', figures: { contingencyCount: 2 } },
    ]);
  });

  it('holds a notice through small changes of load, and tells when it is not yet checked', () => {
    const grid = doubled();
    triangle({ grid, prefix: 'far' });
    const live = watching(grid);
    live.apply(change('line.outage', 'AC2'));
    const raised = messages(live.screen());
    live.apply(load(101));
    expect(messages(live.screen())).toEqual(raised);
    // Another island's turn comes first.
    live.apply(change('bus.update', 'farC', { loadMw: 5 }));
    live.apply(load(50));
    expect(live.screen(0).status).toMatchObject({ seq: 4, staleNotices: 1, oldestSeq: 2 });
    expect(live.screen()).toMatchObject({ notices: [], status: { staleNotices: 0, oldestSeq: 4 } });
  });

  /** Heavy, harmless circuits, and one light pair whose loss overloads the other. */
  function haystack() {
    const grid = triangle();
    for (let k = 0; k < 6; k++) {
      grid.addBus(`S${k}`, { loadMw: 50 });
      for (const circuit of 'ab') grid.addLine(`S${k}${circuit}`, 'A', `S${k}`, { x: 0.05 });
    }
    return grid;
  }

  it('takes the worst DC estimate first', () => {
    const grid = haystack();
    grid.apply(change('line.update', 'S3a', { ratingMva: 30 }));
    expect(messages(watching(grid).screen(0))).toEqual([
      'Losing line S3b would load line S3a to 167%',
    ]);
  });

  it('reaches a risk that DC cannot see, though the island changes after every outage solved', () => {
    const grid = haystack();
    grid.addBus('V', { loadMvar: 60, minVm: 0.95 });
    for (const id of ['V1', 'V2']) grid.addLine(id, 'A', 'V', { x: 0.1 });
    const live = watching(grid);
    let outcome;
    for (let step = 0; step < 150; step++) {
      live.apply(load(100 + (step % 2)));
      outcome = live.screen(0);
      expect(outcome).toMatchObject({ done: false, status: { checked: 1, completeSeq: null } });
    }
    expect(messages(outcome)[0]).toMatch(/would lower the voltage at bus V to 0.936/);
  });
});

it('agrees with the batch studies through random stories', () => {
  let violations = 0;
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    const grid = randomGrid(seed, 18, seed % 3 ? 0 : 0.1);
    const live = watching(grid, SHARP);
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
      const next = random.pick([
        change(`${table.kind}.${action}`, any(table)),
        change(`${table.kind}.${action}`, any(table)),
        change('bus.update', any(grid.buses), { loadMw: random.below(50) }),
        add('line', 2, { x: 0.05, ratingMva: 20 }),
        random.pick([add('bus', 0, { loadMw: 3 }), add('generator', 1, { maxMw: 80 })]),
      ]);
      const { notices: candidates } = live.apply(next);
      const named = (kind, list) =>
        candidates.flatMap(({ figures }) => (figures.kind === kind ? figures[list] : [])).sort();
      const fresh = powerFlow(grid);
      expect(named('overload', 'lines')).toEqual(
        fresh.violations.flatMap((v) => v.line ?? []).sort(),
      );
      expect(named('voltage', 'buses')).toEqual(
        fresh.violations.flatMap((v) => v.bus ?? []).sort(),
      );
      violations += fresh.violations.length;

      const outcome = live.screen(step % 4 ? 0 : Infinity);
      expect(new Set(keys(outcome)).size).toBe(outcome.notices.length);
      if (!outcome.done) continue;
      const flowing = new Set(
        fresh.lines.filter(({ fromMw }) => fromMw !== null).map(({ id }) => id),
      );
      const { base, contingencies } = security(grid);
      const insecure = contingencies.filter(
        ({ line, status, violations, shortfallMw }) =>
          flowing.has(line) &&
          (status === 'diverged' || violations.length > 0 || shortfallMw > base.shortfallMw + 1e-6),
      );
      expect(outcome.status).toMatchObject({ checked: flowing.size, staleNotices: 0 });
      expect(outcome.status.insecure).toBe(insecure.length);
    }
  }
  expect(violations).toBeGreaterThan(100);
});
