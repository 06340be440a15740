import { describe, expect, it } from 'vitest';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { stormEvents } from '../../../libs/generators/storm.js';
import { withSubstations } from '../../../libs/generators/substations/expand.js';
import { LAYOUTS } from '../../../libs/generators/substations/layouts.js';
import { Random } from '../../../libs/graph/random/random.js';
import { fingerprint } from '../../../libs/grid/fingerprint.js';
import { toGraph } from '../../../libs/grid/graphology.js';
import { Grid } from '../../../libs/grid/grid.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import { powerFlow } from '../../../libs/powerflow/power-flow.js';
import { analyzeGrid } from '../../../libs/studies/centrality/analyze.js';
import { faults } from '../../../libs/studies/faults/faults.js';
import { contingencies, minCut } from '../../../libs/studies/islanding/library.js';

const byId = (rows) => Object.fromEntries(rows.map((row) => [row.id, row]));

function accept(pipeline, event) {
  const { status, reason, summary } = pipeline.submit(JSON.stringify(event));
  expect(status, reason).toBe('accepted');
  return summary;
}

/** Every row of the plain grid has its like among the others. */
function expectAlike(rows, plainRows, fields) {
  const found = byId(rows);
  for (const row of plainRows) {
    for (const field of fields) {
      const [value, label] = [found[row.id][field], `${field} of ${row.id}`];
      if (row[field] === null) expect(value, label).toBeNull();
      else expect(value, label).toBeCloseTo(row[field], 4);
    }
  }
}

describe.each([...LAYOUTS, undefined])('the layout %s', (layout) => {
  it.each([1, 2])('answers as the plain grid does while lines are switched, seed %i', (seed) => {
    const plain = demoGrid({ seed, buses: 60 });
    const expanded = withSubstations(plain, { seed, layout });
    const [before, after] = [new Pipeline(plain), new Pipeline(expanded, { partitions: 3 })];
    const random = new Random(seed);
    const closed = plain.lines.inOrder().filter((line) => plain.lines.inService(line));
    for (let step = 0; step < 12; step++) {
      const id = plain.lines.id(random.pick(closed));
      const opens = before.grid.lines.inService(before.grid.lines.find(id));
      const expected = accept(before, { type: opens ? 'line.outage' : 'line.restore', line: id });
      const events = expanded.lines
        .places(expanded.lines.find(id))
        .flatMap((node) => expanded.switches.at(node))
        .map((slot) => ({
          type: opens ? 'switch.open' : 'switch.close',
          switch: expanded.switches.id(slot),
        }));
      const summary = accept(after, { type: 'batch', events });
      // A second busbar counts as a bus.
      const { seq, islands, outages, linesOut, unservedMw } = expected;
      const same = layout === 'single' || layout === 'ring';
      expect(summary).toMatchObject(
        same ? expected : { seq, islands, outages, linesOut, unservedMw },
      );

      const [report, plainReport] = [after, before].map(({ grid }) => analyzeGrid(grid).toReport());
      expectAlike(report.buses, plainReport.buses, ['degree', 'betweenness', 'pagerank']);
      const [flow, plainFlow] = [after, before].map(({ grid }) => powerFlow(grid));
      expectAlike(flow.buses, plainFlow.buses, ['vm', 'vaDeg']);
      expectAlike(flow.lines, plainFlow.lines, ['fromMw', 'fromMvar', 'toMw', 'toMvar']);
      expectAlike(flow.generators, plainFlow.generators, ['mw', 'mvar']);
      expect(flow.unservedMw).toBeCloseTo(plainFlow.unservedMw, 5);
    }
  });

  it('has a storm open the breakers of whole zones, and close them again', () => {
    const grid = withSubstations(demoGrid({ buses: 60 }), { layout });
    const zones = faults(grid).faults.map(({ breakers }) => breakers.join());
    const pipeline = new Pipeline(grid);
    const events = [...stormEvents(grid, { count: 150 })];
    const open = new Set();
    let calm = 0;
    const unserved = events.map((event) => {
      for (const { type, switch: id } of event.events ?? [event]) {
        expect(grid.switches.text('switchType', grid.switches.find(id))).toBe('breaker');
        expect(type).toBe(open.has(id) ? 'switch.close' : 'switch.open');
        if (!open.delete(id)) open.add(id);
      }
      if (open.size === 0) calm++;
      return accept(pipeline, event).unservedMw;
    });
    expect(zones).toContain(events[0].events.map((event) => event.switch).join());
    expect(unserved[0]).toBeGreaterThan(0);
    expect(calm).toBeGreaterThan(1);
  });
});

it.each([
  ['single', 4, 1],
  ['double', 5, 2],
  ['ring', 4, 1],
  ['breaker-and-a-half', 6, 2],
])('gives four circuits in the layout %s %i breakers', (layout, breakers, busbars) => {
  const plain = new Grid();
  plain.addBus('a');
  for (const id of '1234') plain.addGenerator(id, 'a');
  const { buses, switches } = withSubstations(plain, { layout });
  const count = (table, name, value) =>
    table.inOrder().filter((slot) => table.text(name, slot) === value).length;
  expect(count(switches, 'switchType', 'breaker')).toBe(breakers);
  expect(count(buses, 'nodeType', 'busbar')).toBe(busbars);
});

it('puts both sides of a transformer in one substation', () => {
  const plain = new Grid();
  plain.addBus('low', { name: 'Ashby town', kv: 110 });
  plain.addBus('high', { name: 'Ashby 400 kV', kv: 400 });
  plain.addBus('high.Q1.a', { kv: 400 });
  plain.addLine('t', 'high', 'low');
  plain.addLine('l', 'high', 'high.Q1.a');
  const { buses } = withSubstations(plain);
  expect(plain.buses.ids.map((id) => buses.text('substationName', buses.find(id)))).toEqual([
    'Ashby',
    'Ashby',
    'Station high.Q1.a',
  ]);
});

it('follows its seed, and refuses an unknown layout or a grid that has switches', () => {
  const plain = demoGrid({ buses: 100 });
  const [one, again, other] = [1, 1, 2].map((seed) =>
    fingerprint(withSubstations(plain, { seed })),
  );
  expect(again).toBe(one);
  expect(other).not.toBe(one);
  expect(() => withSubstations(plain, { layout: 'mesh' })).toThrow(/layout/);
  expect(() => withSubstations(withSubstations(plain))).toThrow(/has switches/);
});

it('does not net the loads of plain buses that a switch joins', () => {
  const grid = new Grid();
  grid.addBus('source');
  grid.addBus('town', { loadMw: 30 });
  grid.addBus('solar', { loadMw: -20 });
  grid.addGenerator('g', 'source', { maxMw: 100 });
  grid.addLine('l', 'source', 'town');
  grid.addSwitch('s', 'town', 'solar');
  const graph = toGraph(grid);
  expect(JSON.stringify(contingencies(graph))).toMatch(/Mw":30\b/);
  expect(JSON.stringify(minCut(graph, { to: ['town'] }))).toMatch(/"loadMw":30\b/);
});
