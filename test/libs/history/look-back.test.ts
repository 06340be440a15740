import { readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import { Timelines } from '../../../libs/history/look-back/timelines.js';
import { QueryWorker } from '../../../libs/history/query-worker.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import { openMemory } from '../../../libs/log/memory/open.js';
import { Snapshots } from '../../../libs/log/snapshots/snapshots.js';
import { loggedStages } from '../../support/memory-log.js';
import { parseLines } from '../../support/processes.js';
import { describeWithData, sharedPath } from '../../support/shared-data.js';
import { outage, restore, smallGrid } from '../../support/small-grid.js';

const at = (minute) => Date.UTC(2026, 2, 1, 10, minute);
afterEach(() => vi.useRealTimers());

/** A log with snapshots where the test takes them. Each question goes to a worker that has just started. */
function monitor(grid) {
  const log = loggedStages(grid);
  const snapshots = new Snapshots(openMemory().log);
  const archive = {
    kept: () => snapshots.kept(),
    section: (one, name) => snapshots.read(one, name),
  };
  const reads = [];
  const read = (topic, from) => (reads.push(from), log.read(topic, from));
  return {
    ...log,
    reads,
    async snapshot() {
      const timelines = await Timelines.open(archive, log.read, await archive.kept());
      const { moment, sections } = await timelines.snapshot(log.drain().head);
      await snapshots.write({ takenMs: 0, stages: {}, deadLetters: 0, moment }, sections);
    },
    async ask(name, moment, options = {}) {
      const query = { name, moment, options, head: log.drain().head };
      return JSON.parse((await new QueryWorker(read, undefined, archive).answer(query)).join(''));
    },
  };
}

it('shows the events dated up to a time, in whatever order they came', async () => {
  let reconstructed = 0;
  for (let seed = 0; seed < 6; seed++) {
    const random = new Random(seed);
    const log = monitor(smallGrid());
    const minutes = { CD: 0, DE: 0, PQ: 0, AB: 0 };
    const events = [];
    for (let count = 0; count < 30; count++) {
      const line = random.pick(Object.keys(minutes));
      const time = new Date(at((minutes[line] += 1 + random.below(12)))).toISOString();
      events.push(random.pick([outage, restore])(line, { time }));
      log.submit(events.at(-1));
      if (random.chance(0.2)) await log.snapshot();
    }
    for (let minute = 0; minute < 70; minute += 10) {
      const has = ({ time }) => Date.parse(time) <= at(minute);
      const pipeline = new Pipeline(smallGrid());
      for (const event of events.filter(has)) pipeline.submit(JSON.stringify(event));
      const seq = events.findLastIndex(has) + 1;
      const without = events.slice(0, seq).flatMap((one, index) => (has(one) ? [] : index + 1));
      const { summary, asOf } = await log.ask('history', { timeMs: at(minute) });
      expect(summary, `seed ${seed}, minute ${minute}`).toEqual({ ...pipeline.summary, seq });
      expect(asOf?.without ?? []).toEqual(without);
      reconstructed += Number(without.length > 0);
    }
  }
  expect(reconstructed).toBeGreaterThan(15);
});

it.each([
  ['forward', at(5_000_000), 2],
  ['back', 1000, 3],
])('is right after the clock once jumped %s', async (_, wrongMs, seqAt10) => {
  vi.useFakeTimers({ toFake: ['Date'], now: at(0) });
  const log = monitor(smallGrid());
  const arrivals = { AB: at(1), PQ: at(5), EF: wrongMs, DE: at(20), CD: at(30) };
  for (const [line, arrivalMs] of Object.entries(arrivals)) {
    vi.setSystemTime(arrivalMs);
    log.submit(outage(line));
    await log.snapshot();
  }
  for (const [minute, seq] of [
    [2, 1],
    [10, seqAt10],
    [25, 4],
    [35, 5],
  ]) {
    const { summary, asOf } = await log.ask('history', { timeMs: at(minute) });
    expect([summary.seq, asOf], `minute ${minute}`).toEqual([seq, undefined]);
  }
});

it('reads the log only from the nearest snapshot', async () => {
  const log = monitor(smallGrid());
  for (let seq = 1; seq <= 90; seq++) {
    log.submit((seq % 2 ? outage : restore)('DE'));
    if (seq % 40 === 0) await log.snapshot();
  }
  expect((await log.ask('whatif', {}, { events: [], include: [] })).after.seq).toBe(90);
  expect(Math.min(...log.reads.splice(0))).toBeGreaterThan(80);
  const { after } = await log.ask('whatif', { seq: 45 }, { events: [], include: [] });
  expect(after).toMatchObject({ seq: 45, unservedMw: 90 });
  expect(log.reads.length).toBeLessThan(6);
});

describeWithData('a late arrival', () => {
  it('is in the look-back to a time after it happened', async () => {
    const log = monitor(await readCompactGrid(sharedPath('cases/feed/grid.json')));
    const lines = readFileSync(sharedPath('cases/feed/late-arrival.jsonl'), 'utf8');
    parseLines(lines).forEach(log.submit);
    const { edges, attributes } = await log.ask('grid', { timeMs: at(15) });
    const isOut = ({ attributes: line }) => line.inService === false && line.normallyInService;
    expect(edges.filter(isOut).map(({ key }) => key)).toEqual(['L104']);
    expect(attributes.exportedAt).toMatchObject({ seq: 2, asOf: { without: [1] } });
  });
});
