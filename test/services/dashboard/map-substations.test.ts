import { expect, it } from 'vitest';
import { resolveThresholds } from '../../../libs/alerts/thresholds.js';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { MapCache } from '../../../libs/history/map/cache.js';
import { supposedEvent, supposedKeys } from '../../../libs/history/map/element-keys.js';
import { describe, namesOf, search } from '../../../libs/history/map/elements.js';
import { substationAt } from '../../../libs/history/map/substation.js';
import { supposing } from '../../../libs/history/map/supposing.js';
import { Grid } from '../../../libs/grid/grid.js';
import { twoSubstations } from './diagram-grid.js';

const stationOf = (grid, element, ...change) =>
  substationAt(grid, { element, change }, resolveThresholds(undefined));
const terminalOf = (station, id) => station.equipment.find((one) => one.id === id).terminals[0];

it('draws one row for each substation, and a line as out once a breaker parts it', () => {
  const draw = (...change) => new MapCache().update(twoSubstations(), 0, { change });
  expect(draw().buses).toMatchObject([
    { id: 'A', name: 'Ashby', buses: ['A'], source: 'running', switched: false },
    { id: 'B', name: 'Corley', buses: ['B', 'C'], lines: ['T'], state: undefined },
  ]);
  expect(draw('switch.outage:QA1')).toMatchObject({
    buses: [{ switched: true }, { switched: false, state: undefined }],
    lines: [
      { id: 'L1', from: 'A', to: 'B', state: 'out' },
      { id: 'L2', state: undefined },
    ],
  });
  expect(draw('switch.outage:QT').buses[1]).toMatchObject({ state: 'dark', linesOut: 1 });
  for (const change of ['switch.outage:QL', 'load.outage:town'])
    expect(draw(change).buses).toMatchObject([{ loadOut: undefined }, { loadOut: true }]);
});

it('finds a substation by name, and names what is in it', () => {
  const grid = twoSubstations();
  expect(search(grid, 'corley')[0]).toMatchObject({ id: 'B', substation: 'Corley' });
  expect(namesOf(grid, { elements: ['switch:QT', 'line:none'] })).toMatchObject([
    { title: 'breaker QT', place: 'Corley 400 kV' },
  ]);
  const dead = (key) => supposing(grid, ['switch.outage:QT'], () => describe(grid, key));
  expect(dead('bus:C')).toMatchObject({ state: 'dark', leadBus: 'B', supply: { buses: [] } });
  expect([dead('line:T').switchedOff, dead('line:L1').switchedOff]).toEqual(['now', undefined]);
  expect(dead('bus:QT.1')).toMatchObject({ leadBus: 'B' });
});

it("gives a substation's flows, which balance, and says when it has none", () => {
  const grid = twoSubstations();
  const corley = stationOf(grid, 'load:town');
  expect(corley).toMatchObject({
    name: 'Corley',
    flows: 'solved',
    levels: [{ kv: 400 }, { kv: 132 }],
  });
  expect(terminalOf(corley, 'L1').mw).toBeCloseTo(-60, 3);
  expect(terminalOf(corley, 'T').mw).toBeCloseTo(120, 3);
  expect(terminalOf(stationOf(grid, 'bus:A'), 'G').mw).toBeCloseTo(-120, 3);

  const single = stationOf(grid, 'bus:B', 'switch.outage:QA1');
  expect(terminalOf(single, 'L1').mw).toBeCloseTo(0, 3);
  expect(terminalOf(single, 'L2').loading).toBeGreaterThan(1.2);
  const dark = stationOf(grid, 'bus:B', 'switch.outage:QT');
  expect(dark.nodes.find(({ id }) => id === 'C')).toMatchObject({
    energised: false,
    vm: undefined,
  });
  expect(terminalOf(dark, 'town').mw).toBeUndefined();

  expect(stationOf(grid, 'bus:B', 'generator.outage:G').flows).toBe('unenergised');
  const collapsed = stationOf(grid, 'bus:B', 'load.mw=9000:town');
  expect(collapsed.flows).toBe('no-solution');
  expect(terminalOf(collapsed, 'L1').mw).toBeUndefined();
  const bare = new Grid();
  for (const id of 'XY') bare.addBus(id);
  bare.addLine('XY', 'X', 'Y');
  expect(stationOf(bare, 'bus:X')).toMatchObject({
    flows: 'not-monitored',
    nodes: [{ energised: null }],
  });
  expect(() => stationOf(grid, 'switch:none')).toThrow('unknown switch "none"');
});

it("supposes set points and loads that are part of a bus's, and leaves no trace", () => {
  const grid = twoSubstations();
  grid.addBusLoad('mill', 'C', { mw: 30 });
  const before = toNativeJson(grid);
  const loadUnder = (...change) => supposing(grid, change, () => grid.loadMw(grid.buses.find('C')));
  expect(loadUnder()).toBe(30);
  expect(loadUnder('load.outage:mill')).toBe(0);
  expect(loadUnder('load.mw=12.5:mill')).toBe(12.5);
  expect(loadUnder('bus.loadMw=40:C', 'load.outage:mill')).toBe(0);
  expect(() => loadUnder('generator.mw=1:G', 'load.mw=1:none')).toThrow('unknown load');
  expect(toNativeJson(grid)).toBe(before);
});

it('turns events into supposed changes and back, and refuses what it cannot', () => {
  const events = [
    { type: 'switch.open', switch: 'a:b.c' },
    { type: 'line.restore', line: '7' },
    { type: 'generator.update', generator: 'G', mw: -12.5 },
  ];
  expect(supposedKeys({ type: 'batch', events }).map(supposedEvent)).toEqual(events);
  expect(() => supposedKeys({ type: 'line.remove', line: '7' })).toThrow('cannot be supposed');
  expect(() => supposedKeys({ type: 'line.update', line: '7', x: 1 })).toThrow(
    'cannot be supposed',
  );
});
