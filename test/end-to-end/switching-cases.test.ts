import { readdirSync, readFileSync } from 'node:fs';
import { createMonitor, faults, powerFlow, Replay } from 'gridwarden';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { readCompactGrid } from '../../libs/formats/read-grid.js';
import { readingOf } from '../../libs/formats/reading.js';
import { fromGraph, toGraph } from '../../libs/grid/graphology.js';
import { IslandSearch } from '../../libs/grid/island-search.js';
import { busBranch } from '../../libs/topology/bus-branch/bus-branch.js';
import { unsuppliedLoads } from '../support/unsupplied-loads.js';
import { gridwarden, jsonLines, parseLines, scratchFile } from '../support/processes.js';
import { describeWithData, sharedJson, sharedPath } from '../support/shared-data.js';

const FOLDER = 'cases/switching';
const TOLERANCE = 1e-3;

/** Each as `[what, ours, expected]`, so that a failure lists those that differ. */
function expectNear(triples) {
  const far = ([, ours, theirs]) =>
    !(typeof ours === 'number' && Math.abs(ours - theirs) <= TOLERANCE);
  expect(triples.filter(far).slice(0, 10)).toEqual([]);
}

function expectSupply(graph, summary, { unservedMw, unsupplied, servedIslands, seq = 0 }) {
  const grid = fromGraph(graph);
  const { generators } = grid;
  const sources = generators.inOrder().filter((g) => generators.inService(g) && grid.isSource(g));
  const islands = [...new IslandSearch(grid).around(sources.map((g) => generators.bus(g)))];
  const served = islands.filter((island) => [...island].some((bus) => grid.demandMw(bus) > 0));
  expect([seq, unsuppliedLoads(grid), served.length]).toEqual([seq, unsupplied, servedIslands]);
  expectNear([[`unservedMw at ${seq}`, summary.unservedMw, unservedMw]]);
}

const byId = (rows) => new Map(rows.map((row) => [row.id, row]));

function expectFlow(graph, result, flow) {
  const { grid } = busBranch(fromGraph(graph));
  const [lines, buses, units] = [result.lines, result.buses, result.generators].map(byId);
  const own = (table, id) => table.id(table.resolve(id));
  const kvAt = (table, id) => {
    const bus = table.bus(table.resolve(id));
    return buses.get(grid.buses.id(bus))?.vm * grid.buses.number('kv', bus);
  };
  const voltages = (table, expected) =>
    Object.entries(expected).map(([id, kv]) => [`kV at ${id}`, kvAt(table, id), kv]);
  expectNear([
    ['slackMw', units.get(own(grid.generators, flow.slack)).mw, flow.slackMw],
    ...Object.entries(flow.branches).flatMap(([id, [mw, mvar]]) => {
      const line = lines.get(`${id}:1`) ?? lines.get(own(grid.lines, id));
      return [
        [`MW into ${id}`, line.fromMw, mw],
        [`Mvar into ${id}`, line.fromMvar, mvar],
      ];
    }),
    ...voltages(grid.loads, flow.loadKv),
    ...voltages(grid.generators, flow.generatorKv),
    ...voltages(grid.generators, flow.setpointsKv),
  ]);
}

const solve = (graph, { slack }) => powerFlow(graph, { slack, remoteControl: false });

describeWithData('the switching cases', () => {
  const names = readdirSync(sharedPath(FOLDER)).filter((name) => name.endsWith('.json'));

  describe.each(names)('%s', (name) => {
    const expected = sharedJson(FOLDER, name);
    const { initial, flow, switching } = expected;
    const path = sharedPath(expected.grid);
    const events =
      switching && parseLines(readFileSync(sharedPath(FOLDER, switching.events), 'utf8'));
    let grid, graph;
    beforeAll(async () => {
      grid = await readCompactGrid(path, { substations: true });
      graph = toGraph(grid);
    }, 120_000);

    it('has its counts', () => {
      const { loadMw } = expected.counts;
      expect(readingOf(grid).counts).toEqual({
        ...expected.counts,
        loadMw: expect.closeTo(loadMw, 3),
      });
    });

    if (initial) {
      it('has its supply', () => expectSupply(graph, new Replay(graph).summary(), initial), 60_000);
    }
    if (flow) it('has its flow', () => expectFlow(graph, solve(graph, flow), flow), 60_000);

    if (switching) {
      it.each([1, 7])(
        'replays its events on %i partition(s)',
        (partitions) => {
          const replay = new Replay(graph, { partitions });
          for (const after of switching.after) {
            replay.apply(events[after.seq - 1]);
            const summary = replay.summary();
            expect(summary.seq).toBe(after.seq);
            expectNear([[`unservedMw at ${after.seq}`, summary.unservedMw, after.unservedMw]]);
            if (partitions > 1) continue;
            const state = replay.graph();
            expectSupply(state, summary, after);
            const later = switching.flows.find(({ seq }) => seq === after.seq);
            if (later) expectFlow(state, solve(state, later), later);
          }
        },
        120_000,
      );

      it.each([1, 7])(
        'follows its events live on %i partition(s)',
        async (partitions) => {
          const monitor = await createMonitor({ grid: graph, partitions });
          onTestFinished(() => monitor.stop());
          const summaries = new Map();
          let arrived = () => {};
          monitor.summary$.subscribe((summary) => (summaries.set(summary.seq, summary), arrived()));
          for (const { seq, unservedMw } of switching.after) {
            expect(await monitor.send([events[seq - 1]])).toMatchObject([
              { status: 'accepted', seq },
            ]);
            while (!summaries.has(seq)) await new Promise((resolve) => (arrived = resolve));
            expectNear([[`unservedMw at ${seq}`, summaries.get(seq).unservedMw, unservedMw]]);
          }
        },
        120_000,
      );
    }

    if (expected.faults) {
      it('clears its faults', () => {
        const found = faults(graph).faults;
        for (const [kind, table, wanted] of [
          ['busbar', grid.buses, expected.faults.busbars],
          ['line', grid.lines, expected.faults.lines],
        ]) {
          for (const [id, { breakers, lostMw, lostLoads }] of Object.entries(wanted)) {
            const fault = found.find((each) => each[kind] === table.id(table.resolve(id)));
            expect([
              id,
              fault?.breakers.toSorted(),
              fault?.lostLoads.toSorted(),
              fault?.lostMw,
            ]).toEqual([id, breakers.toSorted(), lostLoads.toSorted(), expect.closeTo(lostMw, 3)]);
          }
        }
      });
    }
  });

  it('gives the same on the command line', async () => {
    const { grid, switching, faults } = sharedJson(FOLDER, 'minigrid-2415.json');
    const [path, file] = [sharedPath(grid), sharedPath(FOLDER, switching.events)];
    const json = async (...args) => (await gridwarden(...args, '--json')).stdout;
    const steps = parseLines(await json('replay', path, file, '--partitions', 7));
    expectNear(
      switching.after.map(({ seq, unservedMw }) => [
        seq,
        steps[seq - 1].summary.unservedMw,
        unservedMw,
      ]),
    );

    const [flow] = switching.flows;
    const events = parseLines(readFileSync(file, 'utf8')).slice(0, flow.seq);
    const replay = new Replay(toGraph(await readCompactGrid(path)));
    for (const event of events) replay.apply(event);
    const flags = ['--slack', flow.slack, '--no-remote-control'];
    const result = await json(
      'powerflow',
      path,
      '--events',
      scratchFile('events.jsonl', jsonLines(events)),
      ...flags,
    );
    expectFlow(replay.graph(), JSON.parse(result), flow);

    const busbars = JSON.parse(await json('faults', path)).faults.filter((fault) => fault.busbar);
    expect(Object.fromEntries(busbars.map((f) => [f.busbar, f.breakers.toSorted()]))).toEqual(
      Object.fromEntries(Object.entries(faults.busbars).map(([id, f]) => [id, f.breakers])),
    );
  }, 120_000);
});
