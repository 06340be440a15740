import { describe, expect, it } from 'vitest';
import { powerFlow, security } from '../../../libs/studies/security/queries.js';
import { FlowStudy } from '../../../libs/studies/security/study.js';
import { expectTrueSolution } from './balance.js';
import { byId, change, triangle } from './grids.js';

function withUnit(grid, id, bus, attributes) {
  grid.addBus(id, { busType: 'pv' });
  grid.addLine(`T${id}`, id, bus, { x: 0.1 });
  grid.addGenerator(id, id, { mw: 10, maxMw: 50, vm: 1.02, ...attributes });
  return grid;
}

describe('voltage control', () => {
  const shared = (maxMvar) => {
    const grid = withUnit(triangle(), 'H', 'C', { regulatedBus: 'C', minMvar: -300, maxMvar: 300 });
    return withUnit(grid, 'K', 'B', { regulatedBus: 'C', minMvar: maxMvar - 200, maxMvar });
  };

  it('holds a remote bus, with the work shared by reactive range', () => {
    const grid = shared(100);
    const result = powerFlow(grid);
    const { H, K } = byId(result.generators);
    expect(byId(result.buses).C.vm).toBeCloseTo(1.02, 9);
    expect(H.mvar / K.mvar).toBeCloseTo(3, 5);
    expectTrueSolution(grid, result);
    expect(byId(powerFlow(grid, { remoteControl: false }).buses).H.vm).toBe(1.02);
  });

  it('leaves the remote bus to the others when one meets its limit', () => {
    const result = powerFlow(shared(5), { reactiveLimits: true });
    expect(byId(result.buses).C.vm).toBeCloseTo(1.02, 9);
    expect(byId(result.generators).K).toMatchObject({ mvar: 5, atLimit: true });
  });

  it('returns from a limit that only a neighbour pushed it to', () => {
    const grid = withUnit(triangle(), 'H', 'C', { vm: 1.1, minMvar: -5, maxMvar: 5 });
    withUnit(grid, 'K', 'C', { vm: 1, minMvar: -10, maxMvar: 50 });
    expect(byId(powerFlow(grid).generators).K.mvar).toBeLessThan(-10);
    const result = powerFlow(grid, { reactiveLimits: true });
    expect(result.generators.filter(({ atLimit }) => atLimit)).toMatchObject([{ id: 'H' }]);
    expect(byId(result.buses).K.vm).toBe(1);
  });

  it('keeps a fixed Q or power factor on a pv bus', () => {
    const grid = withUnit(triangle(), 'H', 'C', { voltageControl: 'fixed-q', mvar: 3 });
    withUnit(grid, 'K', 'C', { voltageControl: 'power-factor', powerFactor: -0.8 });
    const result = powerFlow(grid);
    expect(byId(result.generators).H.mvar).toBe(3);
    expect(byId(result.generators).K.mvar).toBeCloseTo(-7.5, 9);
    expectTrueSolution(grid, result);
  });

  it('takes saved options for defaults', () => {
    const grid = shared(5);
    grid.attributes.flowOptions = { reactiveLimits: true };
    expect(byId(powerFlow(grid).generators).K.atLimit).toBe(true);
    expect(byId(powerFlow(grid, { reactiveLimits: false }).generators).K.atLimit).toBeUndefined();
  });
});

it('holds each external grid at its own angle, unless one slack is chosen', () => {
  const grid = withUnit(triangle(), 'H', 'C', { externalGrid: true, vaDeg: 3 });
  grid.apply(change('generator.update', 'G', { externalGrid: true, vaDeg: 1 }));
  for (const dc of [false, true])
    expect(byId(powerFlow(grid, { dc }).buses).H.vaDeg).toBeCloseTo(2, 9);
  expectTrueSolution(grid, powerFlow(grid));
  expect(byId(powerFlow(grid, { slack: 'G' }).generators).H.mw).toBe(10);
  expect(() => powerFlow(grid, { slack: 'X' })).toThrow('slack: unknown generator "X"');
});

it('says by how much the slack is beyond its capacity', () => {
  const grid = withUnit(triangle(), 'H', 'C', { mw: 40, maxMw: 90 });
  grid.apply(change('generator.update', 'G', { mw: 60, maxMw: 70 }));
  const contingencies = [{ generators: ['H'], remarks: { owner: 'north' } }];
  expect(security(grid, { contingencies }).contingencies).toMatchObject([
    { slackExcessMw: expect.closeTo(30, 4), remarks: { owner: 'north' } },
  ]);
});

it('charges a line from its closed end, as if the open end were a bus', () => {
  const cable = { r: 0.01, x: 0.2, b: 0.5, tap: 1.02, fromB: -0.1, toG: 0.01 };
  const [open, whole] = [triangle(), triangle()];
  open.addLine('L', 'B', 'C', { ...cable, inService: false, openEnd: 'from' });
  whole.addBus('end');
  whole.addLine('L', 'end', 'C', cable);
  const [ours, expected] = [powerFlow(open), powerFlow(whole)];
  expect(byId(ours.lines).L.toMvar).toBeCloseTo(byId(expected.lines).L.toMvar, 5);
  expect(byId(ours.lines).L.openEndVm).toBeCloseTo(byId(expected.buses).end.vm, 7);
  const [lost] = security(open, { contingencies: [{ lines: ['L'] }] }).contingencies;
  expect(lost.minVm).toBeCloseTo(byId(powerFlow(triangle()).buses).C.vm, 7);
});

it('judges by amperes, the longest temporary limit and a default band', () => {
  const grid = triangle();
  grid.apply(change('bus.update', 'C', { kv: 100 }));
  const temporaryLimits = [
    { amperes: 900, seconds: 60 },
    { amperes: 550, seconds: 1200 },
  ];
  grid.apply(change('line.update', 'AC', { toRatingA: 500, ratingMva: 1, temporaryLimits }));
  const after = (options) =>
    security(grid, { contingencies: [{ lines: ['AB'] }], ...options }).contingencies[0];
  const amperes = 100_000 / (Math.sqrt(3) * 100 * after({}).minVm);
  expect(after({}).maxLoading).toBeCloseTo(amperes / 500, 6);
  expect(after({ rating: 'short-term' }).maxLoading).toBeCloseTo(amperes / 550, 6);
  expect(after({ loadingLimit: 2, defaultMinVm: 0.999 }).violations).toMatchObject([{ bus: 'B' }]);
});

it('ends a DC link whose far end goes dark in another island', () => {
  const grid = triangle({ ratingMva: 60, grid: triangle({ prefix: 'far' }) });
  grid.addBus('rectifier');
  grid.addLine('feed', 'farA', 'rectifier', { x: 0.01 });
  grid.attributes.dcLinks = [
    { id: '1', from: 'rectifier', to: 'C', inService: true, fromMw: 51, toMw: 50 },
  ];
  const [result] = security(grid, { contingencies: [{ lines: ['feed'] }] }).contingencies;
  expect(result.violations).toMatchObject([{ line: 'AC', value: expect.closeTo(1.11, 2) }]);

  const thresholds = { overloadLoading: 1, loadingDeadband: 0.02, voltageDeadband: 0.005 };
  const live = new FlowStudy(grid);
  expect(live.solve(thresholds).notices).toEqual([]);
  live.beforeChange(change('line.outage', 'feed'));
  grid.apply(change('line.outage', 'feed'));
  expect(live.solve(thresholds).status.overloads).toBe(1);
});

it('loses the load beside a generator that only follows', () => {
  const grid = withUnit(triangle(), 'H', 'C', { gridForming: false });
  grid.addLoad('house', 'H', { mw: 8 });
  grid.addBusLoad('mill', 'B', { mw: 3 });
  const contingencies = [{ lines: ['TH'] }, { loads: ['house', 'mill'] }];
  expect(security(grid, { contingencies }).contingencies).toMatchObject([
    { lostMw: 8 },
    { lostMw: 11 },
  ]);
  expect(grid.loadMw(grid.buses.find('B'))).toBe(3);
});

it('studies the faults of a node-breaker grid', () => {
  const grid = triangle();
  for (const bar of ['bar1', 'bar2']) grid.addBus(bar, { nodeType: 'busbar' });
  grid.addBus('bay', { nodeType: 'node' });
  grid.addLine('feed', 'C', 'bay', { x: 0.05 });
  grid.addSwitch('incomer', 'bay', 'bar1');
  grid.addSwitch('coupler', 'bar1', 'bar2');
  grid.addLoad('one', 'bar1', { mw: 5 });
  grid.addLoad('two', 'bar2', { mw: 20 });
  const { bar1, bar2, bay } = byId(powerFlow(grid).buses);
  expect([bar2.vm, bay]).toEqual([bar1.vm, undefined]);
  const faults = security(grid).contingencies;
  expect(faults.find(({ busbar }) => busbar === 'bar2')).toMatchObject({
    breakers: ['coupler'],
    lostMw: 20,
    status: 'converged',
  });
  expect(faults.find(({ line }) => line === 'feed').lostMw).toBe(25);
  expect(
    security(grid, { contingencies: [{ switches: ['coupler'] }] }).contingencies[0].lostMw,
  ).toBe(20);
});
