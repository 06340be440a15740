import { describe, expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { Grid } from '../../../../libs/grid/grid.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { IslandingStudy } from '../../../../libs/studies/islanding/study.js';
import { randomStory } from '../../../support/random-story.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import { smallGrid } from '../../../support/small-grid.js';
import { allContingencies, lossOf, meshedGrid } from './brute-force.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';

const STANDARD = { contingencyMw: 50, contingencyBuses: 10 };

function watched(grid) {
  const owner = new LiveGrid(grid);
  const watch = owner.attach((view) => new IslandingStudy(view));
  function apply(event) {
    if (event.type === 'batch') return event.events.forEach(apply);
    const [kind, action] = event.type.split('.');
    const { from, to, bus, inService, loadMw, mw, maxMw } = event;
    const buses = action === 'add' ? { bus: [], line: [from, to], generator: [bus] }[kind] : [];
    const attributes = { loadMw, mw, maxMw };
    const change = { kind, action, id: event[kind], buses, inService, attributes };
    owner.apply(change);
  }
  const set = (type, ...ids) => ids.forEach((id) => apply({ type, [type.split('.')[0]]: id }));
  const run = (thresholds = STANDARD) => watch.run(thresholds);
  return { watch, apply, set, run, messages: () => run().notices.map((n) => n.message) };
}

/** A generator at bus 0 of a ring, in which line i joins bus i to the next. */
function addRing(grid, size, loadMw, prefix = '') {
  const id = (i) => `${prefix}${i % size}`;
  for (let i = 0; i < size; i++) grid.addBus(id(i), { loadMw: i === 0 ? 0 : loadMw });
  for (let i = 0; i < size; i++) grid.addLine(id(i), id(i), id(i + 1));
  grid.addGenerator(id(0), id(0), { maxMw: 500 });
  return grid;
}

function expectBruteForce(
  plain,
  { notices: candidates, status },
  { contingencyMw, contingencyBuses },
) {
  const exposed = allContingencies(plain, 2).filter((now) => {
    const { supplyMw, busesCutOff } = lossOf(plain, now, 'normally');
    return (
      (now.supplyMw > contingencyMw &&
        (now.supplyMw > 1.2 * supplyMw || now.supplyMw - supplyMw > contingencyMw)) ||
      (now.busesCutOff >= contingencyBuses &&
        (now.busesCutOff > 1.2 * busesCutOff || now.busesCutOff - busesCutOff >= contingencyBuses))
    );
  });
  expect(candidates.reduce((sum, n) => sum + n.figures.contingencyCount, 0)).toBe(exposed.length);
  expect(status).toMatchObject({ exposures: candidates.length, contingencies: exposed.length });
  expect(new Set(candidates.map((n) => n.key)).size).toBe(candidates.length);
  expect(candidates[0]?.figures.loadMw ?? 0).toBe(Math.max(0, ...exposed.map((c) => c.supplyMw)));
  const losses = exposed.map((c) => `${c.lines}|${c.buses} ${c.supplyMw} ${c.busesCutOff}`);
  for (const { figures } of candidates) {
    for (const c of figures.contingencies) {
      expect(losses).toContain(`${c.lines}|${c.buses} ${c.lossMw} ${c.busesCutOff}`);
    }
    expect(figures.causes).not.toEqual([]);
    for (const cause of figures.causes) {
      const [kind, action] = cause.type.split('.');
      const now = action === 'restore';
      expect(plain[kind].get(cause[kind])).toMatchObject({ now, normally: !now });
    }
  }
  return exposed.length;
}

describe('IslandingStudy', () => {
  it('agrees with brute force, and with a fresh watch, through events of every type', () => {
    let exposed = 0;
    for (let seed = 0; seed < 40; seed++) {
      const { plain, grid, next } = randomStory(seed);
      const { apply, run } = watched(grid);
      expect(run().notices).toEqual([]);
      for (let step = 0; step < 30; step++) {
        apply(next());
        if (step % 3 === 1) continue;
        const thresholds = { contingencyMw: step < 20 ? 30 : 0, contingencyBuses: 3 };
        const result = run(thresholds);
        expect(result.notices).toEqual(new IslandingStudy(grid).run(thresholds).notices);
        if (step % 6 === 5) exposed += expectBruteForce(plain, result, thresholds);
      }
    }
    expect(exposed).toBeGreaterThan(100);
  });

  it('agrees with brute force as meshed grids are switched', () => {
    const thresholds = { contingencyMw: 40, contingencyBuses: 3 };
    let exposed = 0;
    for (let seed = 0; seed < 220; seed++) {
      const plain = meshedGrid(seed);
      const random = new Random(seed);
      const { apply, run } = watched(plain.toGrid());
      for (let step = 0; step < 4; step++) {
        const kind = random.pick(['line', 'line', 'line', 'bus', seed % 4 ? 'generator' : 'line']);
        const { id, now } = random.pick([...plain[kind].values()]);
        const event = { type: `${kind}.${now ? 'outage' : 'restore'}`, [kind]: id };
        plain.apply(event);
        apply(event);
        exposed += expectBruteForce(plain, run(thresholds), thresholds);
      }
    }
    expect(exposed).toBeGreaterThan(500);
  });

  it('names the cause and the worst, keeps its key, and falls silent again', () => {
    const { set, apply, run } = watched(smallGrid());
    set('line.outage', 'CA');
    const [candidate] = run().notices;
    expect(candidate.message).toBe(
      'With line CA out, losing line AB would cut off 5 buses and 150 MW; 2 more contingencies are exposed.',
    );
    expect(candidate.figures).toMatchObject({
      severity: 'warning',
      buses: ['B', 'C', 'D', 'E', 'F'],
      lines: ['AB'],
      causes: [{ type: 'line.outage', line: 'CA', from: 'C', to: 'A' }],
    });
    apply({ type: 'bus.update', bus: 'F', loadMw: 60 });
    expect(run().notices).toMatchObject([{ key: candidate.key, figures: { loadMw: 160 } }]);
    set('line.restore', 'CA');
    expect(run().notices).toEqual([]);
  });

  it('does not blame the loss of a spur, or an outage elsewhere in the island', () => {
    const grid = addRing(addRing(new Grid(), 4, 30, 'a'), 4, 20, 'b');
    grid.addLine('tie', 'a0', 'b0');
    grid.addBus('spur');
    grid.addLine('spur', 'a1', 'spur');
    const { set, run } = watched(grid);
    set('line.outage', 'a0', 'b0', 'spur');
    const causes = run().notices.map(({ figures }) => figures.causes.map((cause) => cause.line));
    expect(causes).toEqual([['a0'], ['b0']]);
  });

  it('blames a generator, a bus, or a tie that brought in load', () => {
    const grid = addRing(new Grid(), 4, 30);
    grid.addGenerator('second', '2', { maxMw: 9 });
    grid.addBus('new', { loadMw: 70 });
    grid.addLine('tie', '0', 'new', { inService: false });
    const { set, messages } = watched(grid);
    set('generator.outage', 'second');
    expect(messages()).toEqual([
      expect.stringMatching(/^With generator second out, losing lines 0 and 3/),
    ]);
    set('bus.outage', '1');
    expect(messages()).toEqual([expect.stringMatching(/^With bus 1 and generator second out, /)]);
    set('bus.restore', '1');
    set('generator.restore', 'second');
    set('line.restore', 'tie');
    expect(messages()).toEqual([
      'With line tie switched in, losing line tie would cut off 1 bus and 70 MW; 2 more contingencies are exposed.',
    ]);
  });

  it('screens only the regions touched, and bounds its notices whatever the ids', () => {
    const grid = new Grid();
    const prefix = (ring) => `${'x'.repeat(240)}${ring}.`;
    for (let ring = 0; ring < 130; ring++) addRing(grid, 30, 10 + ring, prefix(ring));
    const { set, run, watch } = watched(grid);
    for (let ring = 0; ring < 130; ring++) set('line.outage', `${prefix(ring)}0`);
    const { notices: candidates, status, overflow, unlisted } = run();
    expect(status).toMatchObject({ exposures: 130, regionsScreened: 130 });
    const listed = candidates.slice(0, 99);
    expect(listed.map((n) => n.figures.loadMw / 29)).toEqual(listed.map((_, i) => 139 - i));
    expect(candidates[99]).toMatchObject({
      key: overflow,
      message: expect.stringMatching(/^31 more exposures stand/),
    });
    expect(unlisted).toHaveLength(31);
    expect(candidates).toHaveLength(100);
    expect(JSON.stringify(candidates).length).toBeLessThan(500_000);
    set('line.outage', `${prefix(0)}1`);
    expect(run().status).toMatchObject({ exposures: 130, regionsScreened: 1 });

    const leaving = Array.from({ length: 30 }, (_, i) => grid.buses.find(`${prefix(129)}${i}`));
    for (const bus of leaving) watch.busMoved(bus);
    for (const bus of leaving) grid.removeBus(bus);
    expect(run().status).toMatchObject({ exposures: 129, regionsScreened: 0 });
    addRing(grid, 30, 900, 'arrived').lines.setInService(grid.lines.find('arrived0'), false);
    for (const bus of leaving) watch.busMoved(bus);
    expect(run().notices[0].message).toMatch(/^With line arrived0 out/);
  });

  it('follows a large region through a change of load, and a split', () => {
    const grid = addRing(new Grid(), 250, 1);
    const { set, apply, run } = watched(grid);
    const events = [
      { type: 'line.outage', line: '0' },
      { type: 'bus.update', bus: '7', loadMw: 99 },
      { type: 'bus.remove', bus: '100' },
      { type: 'line.add', line: 'new', from: '99', to: '101' },
    ];
    const worstMw = events.map((event) => (apply(event), run().notices[0]?.figures.loadMw));
    expect(worstMw).toEqual([249, 347, undefined, 346]);
    set('line.restore', '0');
    expect(run().notices).toEqual([]);
  });

  it('says so when a ring is too long for all its pairs', () => {
    const grid = addRing(new Grid(), 5000, 1);
    grid.addGenerator('second', '2500', { maxMw: 9 });
    const { set, run } = watched(grid);
    set('generator.outage', 'second');
    const { notices: candidates, status } = run();
    expect(status.complete).toBe(false);
    expect(candidates[0].figures.contingencies[0]).toMatchObject({ lines: ['0', '4999'] });
  });
});

describeWithData('IslandingStudy on a public grid', () => {
  it('starts silent despite 1,665 bridges, and speaks only of what an outage exposes', async () => {
    const grid = await readCompactGrid(sharedPath('grids/matpower/case9241pegase.m'));
    const { set, run } = watched(grid);
    expect(run().notices).toEqual([]);
    const lines = Array.from({ length: 40 }, (_, i) => String(1 + 400 * i));
    set('line.outage', ...lines);
    const { notices: candidates } = run();
    expect(candidates.length).toBeGreaterThan(3);
    expect(Math.max(...candidates.map((n) => n.figures.causes.length))).toBeLessThan(3);
    set('line.restore', ...lines);
    expect(run().notices).toEqual([]);
  });
});
