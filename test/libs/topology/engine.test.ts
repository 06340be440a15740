import { expect, it } from 'vitest';
import { Random } from '../../../libs/graph/random/random.js';
import { Grid } from '../../../libs/grid/grid.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import { Stages } from '../../../libs/history/replay/stages.js';
import { loadMessages, newestRules } from '../../../libs/stages/load.js';
import { outagesInForce } from '../../../libs/topology/outages.js';
import { unsuppliedLoads } from '../../support/unsupplied-loads.js';
import { substationEvent, substationGrid } from '../../support/substation-grid.js';

/** Each bus's label after merging the ends of the given links. */
function labels(grid, links) {
  const label = grid.buses.ids.map((_, bus) => bus);
  const root = (bus) => (label[bus] === bus ? bus : root(label[bus]));
  for (const [a, b] of links) label[root(a)] = root(b);
  return label.map((_, bus) => root(bus));
}

/** The figures of a summary, by contraction from scratch. */
function oracle(grid) {
  const { buses, lines, switches, generators, loads } = grid;
  const ends = (table, keep) =>
    table
      .inOrder()
      .filter(keep)
      .map((slot) => table.places(slot));
  const all = buses.inOrder();
  const normal = labels(
    grid,
    ends(switches, (s) => switches.normallyInService(s)),
  );
  const isBar = (bus) => buses.text('nodeType', bus) !== 'node';
  const counted = all.filter((bus) => {
    const members = all.filter((other) => normal[other] === normal[bus]);
    if (members.some(isBar)) return isBar(bus);
    const holders = [lines, generators, loads].flatMap((table) =>
      members.filter((m) => table.at(m).length > 0),
    );
    return bus === [...holders, ...members][0];
  });
  const island = labels(grid, [
    ...ends(lines, (l) => grid.conducts(l)),
    ...ends(switches, (s) => grid.switchConducts(s)),
  ]);
  const live = counted.filter((bus) => buses.inService(bus)).map((bus) => island[bus]);
  const sizes = [...new Set(live)].map((label) => live.filter((other) => other === label).length);
  const fed = generators
    .inOrder()
    .filter((unit) => generators.inService(unit) && generators.flag('gridForming', unit, true))
    .map((unit) => island[generators.bus(unit)]);
  const isDark = (bus) =>
    !buses.inService(bus) || (generators.count > 0 && !fed.includes(island[bus]));
  const lost = loads
    .inOrder()
    .filter(
      (load) => loads.number('mw', load) > 0 && (!loads.inService(load) || isDark(loads.bus(load))),
    );
  return {
    lost: lost.map((load) => loads.id(load)).sort(),
    summary: {
      buses: counted.length,
      islands: sizes.length,
      largestIsland: Math.max(0, ...sizes),
      connectivity: sizes.reduce((sum, n) => sum + n * (n - 1), 0),
      unservedMw: lost.reduce((sum, load) => sum + loads.number('mw', load), 0),
    },
  };
}

function loaded(grid, partitions) {
  const stages = new Stages(partitions);
  const controls = [newestRules, ...loadMessages(grid, { name: '', fingerprint: '' }, '')];
  for (const control of controls) stages.feed({ control, arrivalMs: 0 });
  return stages;
}

const standing = (alerts) =>
  [...alerts]
    .map(({ kind, buses, loads, loadMw, restoration, switchRestoration }) =>
      JSON.stringify([kind, buses, loads, loadMw, restoration, switchRestoration]),
    )
    .sort();

it('matches a contraction from scratch, on 1 and 7 partitions and across restarts', () => {
  for (let seed = 1; seed <= 10; seed++) {
    const random = new Random(seed);
    const grid = substationGrid(random);
    const [one, seven] = [loaded(grid, 1), loaded(grid, 7)];
    let restarted = loaded(grid, 1);
    const alerts = new Map();
    for (let serial = 0; serial < 80; serial++) {
      const input = {
        text: JSON.stringify(substationEvent(random, one.grid, serial)),
        arrivalMs: 0,
      };
      const where = `seed ${seed}, event ${serial}: ${input.text}`;
      const outcome = one.feed(input);
      expect(outcome.result.status, where).toBe('accepted');
      if (serial % 7 === 0) restarted = new Stages(1, restarted.snapshot());
      for (const other of [seven, restarted]) {
        expect(other.feed(input), where).toEqual(outcome);
        expect(other.summary, where).toEqual(one.summary);
      }
      const { summary, lost } = oracle(one.grid);
      expect(one.summary, where).toMatchObject(summary);
      expect(unsuppliedLoads(one.grid), where).toEqual(lost);
      expect(outagesInForce(one.grid).length, where).toBe(one.summary.outages);
      for (const alert of outcome.alerts) {
        if (alert.state === 'cleared') alerts.delete(alert.id);
        else if (alert.kind !== 'connectivity-loss') alerts.set(alert.id, alert);
      }
      if (serial % 4 > 0) continue;
      const afresh = new Pipeline(one.grid).openingAlerts.filter(
        ({ kind }) => kind !== 'connectivity-loss',
      );
      expect(standing(alerts.values()), where).toEqual(standing(afresh));
    }
  }
});

/** Ashby feeds Corley over one line, and a tie breaker can feed Corley from a second source. */
function twoStations() {
  const grid = new Grid();
  for (const [substationName, ids] of [
    ['Ashby', 'A a1 a2'],
    ['Corley', 'C c1 c2 T'],
  ]) {
    for (const id of ids.split(' '))
      grid.addBus(id, { substationName, kv: 132, nodeType: id.length === 1 ? 'busbar' : 'node' });
  }
  grid.addSwitch('d', 'A', 'a1', { switchType: 'disconnector', name: 'D1' });
  grid.addSwitch('b', 'a1', 'a2', { name: 'B1' });
  grid.addLine('l', 'a2', 'c1', { name: 'AC1', aliasId: 'A-C-1' });
  grid.addSwitch('far', 'c1', 'C');
  grid.addSwitch('m', 'C', 'c2', { name: 'B7' });
  grid.addSwitch('tie', 'C', 'T', { inService: false });
  grid.addLoad('mill', 'c2', { mw: 40, name: 'Mill' });
  grid.addGenerator('grid', 'A', { externalGrid: true });
  grid.addGenerator('spare', 'T', { maxMw: 50 });
  grid.addGenerator('solar', 'C', { mw: 5, gridForming: false });
  return new Pipeline(grid);
}

const send = (pipeline, type, id, more?) =>
  pipeline.submit(JSON.stringify({ type, [type.split('.')[0]]: id, ...more }));

it('counts a line once however it is opened, and names equipment, breaker and tie', () => {
  const pipeline = twoStations();
  const { alerts, summary } = send(pipeline, 'switch.open', 'b', { time: '2020-01-01T10:00:00Z' });
  const cause =
    'N-1: opening of breaker B1 (Ashby 132 kV) on line AC1 (Ashby 132 kV to Corley 132 kV)';
  expect(alerts.slice(0, 2).map(({ message }) => message)).toEqual([
    `${cause} cut off busbar C (Corley 132 kV) with 40 MW of load and 5 MW of stranded generation, which cannot hold an island.`,
    `${cause} left 40 MW unserved at busbar C (Corley 132 kV), affecting load Mill. Closing breaker tie (Corley 132 kV) would bring supply back.`,
  ]);
  expect(alerts[1]).toMatchObject({
    loads: ['mill'],
    causes: [{ switch: 'b', line: 'l' }],
    switchRestoration: [{ switch: 'tie' }],
  });
  expect(summary).toMatchObject({ buses: 3, islands: 3, outages: 1, linesOut: 1, unservedMw: 40 });
  for (const [type, id] of [
    ['switch.open', 'd'],
    ['switch.open', 'far'],
  ]) {
    expect(send(pipeline, type, id)).toMatchObject({
      alerts: [],
      summary: { outages: 1, islands: 3 },
    });
  }
  expect(send(pipeline, 'line.outage', 'A-C-1').summary.outages).toBe(1);
  expect(outagesInForce(pipeline.grid)).toMatchObject([
    { kind: 'line', id: 'l', switches: ['b', 'far'] },
  ]);
});

it('treats a load alike whether its breaker opens or it goes out', () => {
  for (const [out, back, id] of [
    ['switch.open', 'switch.close', 'm'],
    ['load.outage', 'load.restore', 'mill'],
  ]) {
    const pipeline = twoStations();
    const { alerts, summary } = send(pipeline, out, id);
    expect(summary).toMatchObject({ outages: 1, islands: 2, unservedMw: 40 });
    expect(alerts).toMatchObject([{ kind: 'supply-loss', loads: ['mill'] }]);
    expect(alerts[0].message).toContain('left 40 MW unserved at load Mill (Corley 132 kV)');
    expect(send(pipeline, back, id).alerts[0].message).toContain('supply is back at load Mill');
  }
});

it("keeps a bus's whole load in step with its parts", () => {
  const grid = new Grid();
  grid.addBus('1');
  for (const mw of [10, 30]) grid.addBusLoad(`d${mw}`, '1', { mw });
  const pipeline = new Pipeline(grid);
  send(pipeline, 'bus.update', '1', { loadMw: 20 });
  expect(send(pipeline, 'load.outage', 'd10').summary.unservedMw).toBe(5);
  expect(pipeline.grid.buses.number('loadMw', 0)).toBe(15);
});
