import { expect, it } from 'vitest';
import { parseEdgeList } from '../../../libs/formats/edge-list/read.js';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { InputError } from '../../../libs/grid/errors.js';
import { Grid } from '../../../libs/grid/grid.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { feederGrid } from '../../../libs/generators/feeders.js';
import { storm } from '../../../libs/generators/storm.js';
import { parsed } from '../formats/fixtures.js';
import { islandsOf } from './islands.js';

const fromList = (text) => () => parsed(parseEdgeList, text).grid;
const ring = fromList('1 2\n2 3\n3 4\n4 1\n');

function take(events, count) {
  return Array.from({ length: count }, () => events.next().value);
}

/** Applies an event that must change a status, and returns how many outages are then in force. */
function play(grid, event) {
  for (const single of event.events ?? [event]) {
    const [kind, action] = single.type.split('.');
    const table = grid.table(kind);
    const slot = table.find(single[kind]);
    expect(action === 'outage' ? table.inService(slot) : table.isOutage(slot)).toBe(true);
    grid.apply({ kind, action, id: single[kind] });
  }
  return grid.buses.outages + grid.lines.outages + grid.generators.outages;
}

it.each([
  ['the demo grid', demoGrid, 12],
  ['the demo grid, one outage at a time', demoGrid, 1],
  ['feeders', () => feederGrid({ buses: 200, loads: true }), 6],
  ['a ring', ring, 3],
  ['a lone bus', fromList('1 1\n'), 1],
])('waxes to its limit and wanes to calm on %s', (_, make, maxOutages) => {
  const grid = make();
  const counts = take(storm(make(), { maxOutages }), 3000).map((event) => play(grid, event));
  expect(Math.max(...counts)).toBe(maxOutages);
  expect(counts.filter((count) => count === 0).length).toBeGreaterThan(10);
});

it.each([demoGrid, ring])('opens with a split', (make) => {
  for (let seed = 0; seed < 10; seed++) {
    const grid = make();
    play(grid, storm(make(), { seed }).next().value);
    expect(islandsOf(grid)).toHaveLength(2);
  }
});

it('uses every kind of event', () => {
  const types = new Set(take(storm(demoGrid()), 2000).map(({ type }) => type));
  const statuses = ['bus', 'generator', 'line'].flatMap((kind) => [
    `${kind}.outage`,
    `${kind}.restore`,
  ]);
  expect([...types].sort()).toEqual(['batch', ...statuses]);
});

it('moves across the map', () => {
  const grid = demoGrid();
  const struck = take(storm(grid, { maxOutages: 40 }), 150)
    .filter(({ type }) => type === 'line.outage')
    .map(({ line }) => grid.lines.bus(grid.lines.find(line), 0));
  const drift = (axis) => {
    const places = struck.map((bus) => grid.buses.number(axis, bus));
    const jumps = places.slice(1).map((place, index) => Math.abs(place - places[index]));
    return Math.abs(places.at(-1) - places[0]) / (jumps.reduce((a, b) => a + b) / jumps.length);
  };
  // For strikes at random, the first and the last would be about one usual jump apart.
  expect(Math.max(drift('lat'), drift('lon'))).toBeGreaterThan(5);
});

it('follows its seed and leaves the grid alone', () => {
  const grid = demoGrid();
  const before = toNativeJson(grid);
  const events = (seed) => take(storm(grid, { seed }), 50);
  expect(events(3)).toEqual(events(3));
  expect(events(3)).not.toEqual(events(4));
  expect(toNativeJson(grid)).toBe(before);
});

it('refuses what would leave it nothing to do', () => {
  expect(() => storm(new Grid()).next()).toThrow(InputError);
  expect(() => storm(ring(), { maxOutages: 0 }).next()).toThrow(InputError);
});
