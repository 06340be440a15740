import { expect, it } from 'vitest';
import { MapCache } from '../../../libs/history/map/cache.js';
import { search } from '../../../libs/history/map/elements.js';
import { TrendRecord } from '../../../libs/history/look-back/trend.js';
import { Grid } from '../../../libs/grid/grid.js';
import { limits } from '../../../libs/grid/limits.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { QueryWorker } from '../../../libs/history/query-worker.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import { layOut } from '../../../services/dashboard/map/layout.js';
import { loggedStages } from '../../support/memory-log.js';
import { randomStory } from '../../support/random-story.js';
import { outage, restore, smallGrid } from '../../support/small-grid.js';

const ids = (rows) => rows.map(({ id }) => id).sort();

it.each([1, 2, 3])(
  'keeps a copy right by changes alone, and agrees with the alerts (seed %i)',
  (seed) => {
    const { grid, next } = randomStory(seed);
    const pipeline = new Pipeline(grid);
    const cache = new MapCache();
    const [buses, lines, standing] = [new Map(), new Map(), new Map()];
    let since;
    for (let seq = 1; seq <= 150; seq++) {
      for (const alert of pipeline.submit(JSON.stringify(next())).alerts)
        standing.set(alert.id, alert);
      const update = cache.update(pipeline.grid, seq, { since });
      expect(update.reset).toBe(seq === 1);
      since = update.version;
      for (const id of update.busesGone) buses.delete(id);
      for (const id of update.linesGone) lines.delete(id);
      for (const bus of update.buses) buses.set(bus.id, bus);
      for (const line of update.lines) lines.set(line.id, line);

      const whole = new MapCache().update(pipeline.grid, seq, {});
      expect(buses).toEqual(new Map(whole.buses.map((bus) => [bus.id, bus])));
      expect(lines).toEqual(new Map(whole.lines.map((line) => [line.id, line])));
      const alerted = (kind) =>
        [...standing.values()]
          .filter((a) => a.kind === kind && a.state !== 'cleared')
          .flatMap((a) => a.buses);
      const drawn = (...states) => ids(whole.buses.filter(({ state }) => states.includes(state)));
      expect(alerted('islanding')).toEqual(expect.arrayContaining(drawn('cut-off')));
      expect(drawn('cut-off', 'dark')).toEqual(expect.arrayContaining(alerted('islanding')));
      expect(drawn('dark', 'out')).toEqual(expect.arrayContaining(alerted('supply-loss')));
    }
  },
);

it('draws a what-if, and leaves the grid as it was even if a change is refused', () => {
  const [grid, cache] = [smallGrid(), new MapCache()];
  const { version: since } = cache.update(grid, 0, {});
  expect(cache.update(grid, 0, { since, change: ['line.outage:DE'] })).toMatchObject({
    buses: [
      { id: 'E', state: 'dark' },
      { id: 'F', state: 'dark' },
    ],
    lines: [{ id: 'DE', state: 'out' }],
  });
  expect(() => cache.update(grid, 0, { change: ['bus.outage:A', 'line.outage:ZZ'] })).toThrow(
    'unknown line "ZZ"',
  );
  expect(cache.update(grid, 1, { since })).toMatchObject({ buses: [], lines: [] });
});

it('draws only the affected and searched-for regions of a large grid', () => {
  const grid = new Grid();
  for (let bus = 0; bus <= limits.mapBuses; bus++) {
    grid.addBus(`${bus}`);
    if (bus % 3 > 0) grid.addLine(`${bus}`, `${bus - 1}`, `${bus}`);
  }
  const drawn = (options) => new MapCache().update(grid, 0, options);
  expect(drawn({})).toMatchObject({ partial: true, buses: [] });
  grid.lines.setInService(grid.lines.find('4'), false);
  expect(ids(drawn({ focus: ['bus:31'] }).buses)).toEqual(['3', '30', '31', '32', '4', '5']);

  for (const line of grid.lines.inOrder()) grid.lines.setInService(line, false);
  const { buses, lines, omitted } = drawn({});
  expect(buses.length).toBe(limits.mapAffectedBuses);
  expect(lines.length + omitted).toBe(grid.lines.count);
});

it('finds whole matches before beginnings and the rest', () => {
  const found = (text) => search(smallGrid(), text).map(({ kind, id }) => `${kind} ${id}`);
  expect(found('b')).toEqual(['bus B', 'line BC', 'line AB', 'line FB']);
  expect(found('Line de')).toEqual(['line DE']);
  expect(found('.*')).toEqual([]);
});

it("gives an element's supply path and history, and the trend, now and in the past", async () => {
  const log = loggedStages(smallGrid());
  for (const event of [outage('EF', { cause: 'ice' }), restore('FB'), restore('EF')])
    log.submit(event);
  const { head } = log.drain();
  const worker = new QueryWorker(log.read, 2);
  const ask = async (name, options, moment = {}) =>
    JSON.parse((await worker.answer({ name, options, moment, head })).join(''));
  for (let round = 0; round < 2; round++) {
    expect((await ask('element', { element: 'line:EF' })).history).toMatchObject([
      { seq: 3, action: 'restore' },
      { seq: 1, cause: 'ice' },
    ]);
    expect((await ask('element', { element: 'line:EF' }, { seq: 2 })).history).toHaveLength(1);
    expect((await ask('element', { element: 'bus:F' }, { seq: 2 })).supply.lines).toEqual([
      'FB',
      'AB',
    ]);
    expect((await ask('trend', {})).points.map((point) => point.unservedMw)).toEqual([50, 0, 0]);
  }
});

it('keeps a lone spike and the newest point in a long trend', () => {
  const trend = new TrendRecord();
  const last = 3 * limits.trendPoints;
  for (let seq = 1; seq <= last; seq++)
    trend.add({ seq, connectivityLoss: 0, unservedMw: seq === 777 ? 9 : 0 }, 1000 * seq);
  const points = trend.last();
  expect(points.length).toBeLessThan(700);
  expect(points.map(({ seq }) => seq)).toEqual(expect.arrayContaining([777, last]));
  expect(trend.last(1)[0].seq).toBe(last - 61);
});

it('lays a grid out the same way each time, with short lines, and moves nothing that is placed', () => {
  const { buses, lines } = demoGrid({ buses: 300 });
  const ends = Int32Array.from(
    lines.inOrder().flatMap((line) => [lines.bus(line, 0), lines.bus(line, 1)]),
  );
  // Two more buses, which have no line.
  const blank = () => new Float64Array(buses.count + 2).fill(NaN);
  const { x, y } = layOut({ x: blank(), y: blank(), ends });
  expect(layOut({ x: blank(), y: blank(), ends })).toEqual({ x, y });
  expect(new Set(Array.from(x, (_, v) => `${x[v]} ${y[v]}`)).size).toBe(x.length);
  const apart = (a, b) => Math.hypot(x[a] - x[b], y[a] - y[b]);
  const mean = (of) => Array.from(ends, of).reduce((a, b) => a + b) / ends.length;
  expect(mean((v, i) => apart(v, ends[i ^ 1]))).toBeLessThan(mean((v, i) => apart(v, i % 300)) / 4);

  const again = layOut({ x: x.with(5, NaN), y: y.with(5, NaN), ends });
  expect(again.x.with(5, 0)).toEqual(x.with(5, 0));
  expect(again.x[5]).not.toBeNaN();
});
