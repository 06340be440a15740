import { describe, expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { remedies } from '../../../../libs/studies/remedies/remedies.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import { feederGrid } from './grids.js';

const stepsOf = ({ events }) =>
  events.map((event) => `${event.type} ${event.switch ?? event.line}`);

describe('restoration', () => {
  it('isolates a fault, closes the breaker again, and then the tie', () => {
    const found = remedies(feederGrid(), { fault: 'line:a2' });
    expect(found.before.lostMw).toBe(3);
    expect(found.remedies[0]).toMatchObject({ cures: true, restoredMw: 3, unservedMw: 0 });
    expect(stepsOf(found.remedies[0])).toEqual([
      'switch.open a2-in',
      'switch.open a2-out',
      'switch.close a1-in',
      'switch.close tie',
    ]);
  });

  it('restores only what the ratings allow', () => {
    const grid = feederGrid();
    grid.lines.assign(grid.lines.find('b1'), { ratingMva: 4.5 });
    const [best] = remedies(grid, { lines: ['a1'] }).remedies;
    expect(best).toMatchObject({ cures: false, restoredMw: 1, unservedMw: 2, violations: [] });
    expect(stepsOf(best)).toEqual(['switch.open a3-in', 'switch.close tie']);
  });

  it('does not close a forbidden tie', () => {
    expect(remedies(feederGrid(), { lines: ['a1'], forbid: ['switch:tie'] }).remedies).toEqual([]);
  });
});

/** A feeder's own model, which shares nothing with the product's search or solver. */
function feederModel(grid) {
  const { buses, lines } = grid;
  const base = grid.attributes.baseMva;
  const all = lines.inOrder().map((slot) => ({
    id: lines.id(slot),
    ends: lines.places(slot),
    r: lines.number('r', slot),
    x: lines.number('x', slot),
    closed: lines.inService(slot),
  }));
  const at = buses.inOrder().map((bus) => all.filter(({ ends }) => ends.includes(bus)));
  const [mw, mvar] = ['loadMw', 'loadMvar'].map((name) =>
    buses.inOrder().map((bus) => buses.number(name, bus, 0)),
  );

  /** Each live bus with the line that feeds it, from the source on; undefined if there is a loop. */
  function tree() {
    const fed = [{ bus: 0, line: undefined, parent: -1 }];
    const seen = new Uint8Array(buses.count).fill(1, 0, 1);
    for (let k = 0; k < fed.length; k++) {
      for (const line of at[fed[k].bus]) {
        if (!line.closed || line === fed[k].line) continue;
        const bus = line.ends[0] + line.ends[1] - fed[k].bus;
        if (seen[bus]++) return undefined;
        fed.push({ bus, line, parent: k });
      }
    }
    return { fed, seen, mw: fed.reduce((sum, { bus }) => sum + mw[bus], 0) };
  }

  /** The branch flow equations of Baran and Wu, swept back and forth. Voltages only fall. */
  function lowestVm(fed) {
    const [squares, currents] = [fed.map(() => 1), fed.map(() => 0)];
    for (let sweep = 0; sweep < 20 && Math.min(...squares) > 0.8; sweep++) {
      const [p, q] = [mw, mvar].map((powers) => fed.map(({ bus }) => powers[bus] / base));
      for (let k = fed.length - 1; k > 0; k--) {
        const { line, parent } = fed[k];
        p[parent] += p[k] += line.r * currents[k];
        q[parent] += q[k] += line.x * currents[k];
      }
      for (let k = 1; k < fed.length; k++) {
        const {
          line: { r, x },
          parent,
        } = fed[k];
        currents[k] = (p[k] ** 2 + q[k] ** 2) / squares[parent];
        squares[k] = squares[parent] - 2 * (r * p[k] + x * q[k]) + (r * r + x * x) * currents[k];
      }
    }
    return Math.sqrt(Math.min(...squares));
  }

  /** The most load, then the fewest steps, of every set of up to `most` steps. */
  function exhaustive(fault, most) {
    const faulted = all.find(({ id }) => id === fault);
    const others = all.filter((line) => line !== faulted);
    const wholeMw = tree()!.mw;
    faulted.closed = false;
    const start = tree()!;
    let best = { mw: start.mw, steps: 0 };
    const flip = (first, left, steps) => {
      if (left === 0) {
        const now = tree();
        if (!now || now.mw < best.mw + 1e-9 || start.fed.some(({ bus }) => !now.seen[bus])) return;
        if (lowestVm(now.fed) >= 0.9) best = { mw: now.mw, steps };
        return;
      }
      for (let k = first; k < others.length; k++) {
        others[k].closed = !others[k].closed;
        flip(k + 1, left - 1, steps);
        others[k].closed = !others[k].closed;
      }
    };
    for (let steps = 1; steps <= most && best.mw < wholeMw - 1e-9; steps++) flip(0, steps, steps);
    faulted.closed = true;
    return { restoredMw: best.mw - start.mw, steps: best.steps };
  }

  function after(events) {
    const flipped = events.map((event) => all.find(({ id }) => id === event.line));
    for (const line of flipped) line.closed = !line.closed;
    const now = tree();
    for (const line of flipped) line.closed = !line.closed;
    return now && lowestVm(now.fed);
  }
  return { faults: all.filter(({ closed }) => closed).map(({ id }) => id), exhaustive, after };
}

describeWithData('restoration on case33bw', () => {
  it('matches an exhaustive search for each single fault, and stays radial', async () => {
    const grid = await readCompactGrid(sharedPath('grids', 'matpower', 'case33bw.m'), {
      warn() {},
    });
    const model = feederModel(grid);
    expect(model.faults).toHaveLength(32);
    for (const fault of model.faults) {
      const found = remedies(grid, { lines: [fault] });
      const best = found.remedies.at(0);
      const { restoredMw, steps } = model.exhaustive(fault, 5);
      expect(found.search.cutShort).toBe(false);
      expect([fault, best?.restoredMw ?? 0, best?.events.length ?? 0]).toEqual([
        fault,
        expect.closeTo(restoredMw, 6),
        steps,
      ]);
      if (best)
        expect(model.after([...found.contingency, ...best.events])).toBeCloseTo(best.minVm!, 6);
    }
  }, 120_000);
});
