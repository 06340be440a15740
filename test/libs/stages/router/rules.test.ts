import { expect, it } from 'vitest';
import { Grid } from '../../../../libs/grid/grid.js';
import { QueryWorker } from '../../../../libs/history/query-worker.js';
import { Stages } from '../../../../libs/history/replay/stages.js';
import { loadMessages, newestRules } from '../../../../libs/stages/load.js';
import { hasFormat1Edition } from '../../../../libs/stages/format-1-editions.js';
import { loggedStages } from '../../../support/memory-log.js';

function linkedPair(loadMw = 5, lineTo = 'b') {
  const grid = new Grid();
  for (const id of 'abc') grid.addBus(id, { loadMw });
  grid.addLine('l', 'a', lineTo);
  grid.addGenerator('g', 'a', { mw: 9 });
  grid.attributes.dcLinks = [{ id: '1', from: 'b', to: 'c', inService: true, fromMw: 1, toMw: 1 }];
  return grid;
}

it('judges an old stretch of a log by the old rules, also in look-back and export', async () => {
  const stages = loggedStages(linkedPair(), 3, { format1: true });
  const events = [
    { type: 'load.add', load: 'd', bus: 'a', mw: 1 },
    { type: 'generator.update', generator: 'g', mw: 8, gridForming: false },
  ];
  events.forEach(stages.submit);
  expect(stages.drain().head.summary).toMatchObject({ seq: 1, unservedMw: 5 });
  stages.upgrade();
  events.forEach(stages.submit);
  const { head } = stages.drain();
  expect(head.summary).toMatchObject({ seq: 3, buses: 3, unservedMw: 16 });

  const lines = await new QueryWorker(stages.read).answer({
    name: 'events',
    options: {},
    moment: {},
    head,
  });
  expect(lines.map((line) => JSON.parse(line).gridForming)).toEqual([undefined, undefined, false]);
});

it('brings the ends of a DC link to one partition, in a new log and an old one', () => {
  const loading = [...loadMessages(linkedPair(), { name: '', fingerprint: '' }, '')];
  const sizes = (controls) => {
    const stages = new Stages(2);
    for (const control of controls) stages.feed({ control, arrivalMs: 0 });
    expect(stages.summary.islands).toBe(2);
    return stages['shards'].map((shard) => shard.totals().buses);
  };
  expect(sizes(loading)).toEqual([2, 1]);
  expect(sizes([newestRules, ...loading])).toEqual([3, 0]);
  expect(sizes([...loading, newestRules])).toEqual([3, 0]);
});

it('keeps open switches, open ends and loads that are out through a new edition', () => {
  const edition = (mw) => {
    const grid = linkedPair(0);
    grid.addSwitch('s', 'a', 'c');
    for (const id of ['d', 'e']) grid.addBusLoad(id, 'a', { mw });
    return grid;
  };
  const stages = loggedStages(edition(1));
  stages.submit({ type: 'switch.open', switch: 's' });
  stages.submit({ type: 'line.outage', line: 'l', openEnd: 'to' });
  stages.submit({ type: 'load.outage', load: 'd' });
  expect(stages.revise(edition(2)).head.summary).toMatchObject({ islands: 3, unservedMw: 2 });
  const { grid } = stages.router;
  expect([grid.loadMw(0), grid.lines.text('openEnd', 0)]).toEqual([2, 'to']);
});

it('knows an edition of format 1 by its buses and lines, and no later edition', async () => {
  const holds = (stages, grid) => hasFormat1Edition((from) => stages.read('events', from), grid);
  const old = loggedStages(linkedPair(), 1, { format1: true });
  old.upgrade();
  expect(await holds(old, linkedPair(6))).toBe(true);
  expect(await holds(old, linkedPair(5, 'c'))).toBe(false);
  expect(await holds(loggedStages(linkedPair()), linkedPair(6))).toBe(false);
});
