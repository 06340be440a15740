import { expect, it } from 'vitest';
import { analyzeGrid } from '../../../libs/studies/centrality/analyze.js';
import { fromSerializedGraph } from '../../../libs/grid/serialized-graph.js';
import { Random } from '../../../libs/graph/random/random.js';
import { QueryWorker } from '../../../libs/history/query-worker.js';
import { runJob } from '../../../libs/history/jobs.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import { loggedStages } from '../../support/memory-log.js';
import { parseLines, timeless } from '../../support/processes.js';
import { randomStory } from '../../support/random-story.js';

const EVENTS = 120;
const timeOf = (seq) => Date.UTC(2026, 0, 1, 0, seq);

/** A monitor's log, and what was true after each of its events. */
function history(seed) {
  const random = new Random(seed);
  const { grid, next } = randomStory(seed);
  const log = loggedStages(grid);
  const pipeline = new Pipeline(grid);
  const standing = new Map();
  const moments = [
    { summary: pipeline.summary, standing: [], report: analyzeGrid(grid).toReport() },
  ];
  for (let seq = 1; seq <= EVENTS; seq++) {
    const event = { ...next(), time: new Date(timeOf(seq)).toISOString() };
    log.submit(event);
    if (random.chance(0.1)) log.submit({ type: 'line.outage', line: 'absent' });
    if (random.chance(0.3)) log.drain();
    const { summary, alerts } = pipeline.submit(JSON.stringify(event));
    for (const alert of alerts) standing.set(alert.id, alert);
    const stand = [...standing.values()].filter((alert) => alert.state !== 'cleared');
    moments.push({
      event,
      summary,
      alerts,
      standing: stand,
      report: analyzeGrid(pipeline.grid, seq).toReport(),
    });
  }
  const { head } = log.drain();
  // Close restore points, so that they are used and thinned out.
  const worker = new QueryWorker(log.read, 2);
  async function text(name, moment, options = {}) {
    const answer = await worker.answer({ name, moment, options, head });
    return (Array.isArray(answer) ? answer : await runJob(structuredClone(answer))).join('');
  }
  return { random, moments, text, ask: async (...args) => JSON.parse(await text(...args)) };
}

const seeds = Array.from({ length: 12 }, (_, seed) => seed);

it('finds the summary and alerts of any seq or time, in any order', async () => {
  for (const seed of seeds) {
    const { random, moments, ask } = history(seed);
    for (const seq of [5, EVENTS, 0, ...Array.from({ length: 25 }, () => random.below(EVENTS))]) {
      const moment = random.chance(0.5)
        ? { seq }
        : { timeMs: timeOf(seq) + random.pick([0, 59_999]) };
      const { summary, alerts } = await ask('history', moment);
      // The rejected events raise one of the monitor's own.
      const ofEvents = alerts.filter(({ kind }) => kind !== 'monitor');
      expect({ summary, alerts: ofEvents }, `seed ${seed}, seq ${seq}`).toEqual({
        summary: moments[seq].summary,
        alerts: moments[seq].standing,
      });
      const { lines } = await ask('report', moment);
      expect(lines).toEqual(moments[seq].report.lines);
    }
  }
});

it('answers a what-if as the events then really turned out, and changes nothing', async () => {
  let alerts = 0;
  for (const seed of seeds) {
    const { random, moments, ask } = history(seed);
    for (let trial = 0; trial < 15; trial++) {
      const seq = random.below(EVENTS - 4);
      const coming = moments.slice(seq + 1, seq + 2 + random.below(4));
      const events = coming.map(({ event }) => event);
      const answer = await ask('whatif', { seq }, { events, include: ['rankings'], top: 1000 });
      expect(answer.before).toEqual(moments[seq].summary);
      expect(answer.after).toEqual(coming.at(-1).summary);
      expect(answer.alerts.map(timeless)).toEqual(
        coming.flatMap((moment) => moment.alerts).map(timeless),
      );
      alerts += answer.alerts.length;

      const buses = new Map(coming.at(-1).report.buses.map((bus) => [bus.id, bus]));
      for (const name of ['betweenness', 'pagerank']) {
        for (const { id, after } of answer.rankings[name]) {
          expect(after ?? 0).toBeCloseTo(buses.get(id)?.[name] ?? 0, 8);
        }
      }
      const moved = moments[seq].report.buses.filter(
        (bus) => bus.lossPairs !== (buses.get(bus.id)?.lossPairs ?? 0),
      );
      expect(answer.rankings.busLossPairs.map(({ id }) => id)).toEqual(
        expect.arrayContaining(moved.map(({ id }) => id)),
      );
    }
    expect((await ask('whatif', {}, { events: [] })).after).toEqual(moments[EVENTS].summary);
  }
  expect(alerts).toBeGreaterThan(200);
});

it('exports a stretch that replays to the same summaries and standing alerts', async () => {
  const about = (alerts) =>
    alerts
      .filter((a) => !a.scope)
      .map((a) => `${a.kind} ${a.buses} ${a.loadMw}`)
      .sort();
  for (const seed of seeds) {
    const { moments, ask, text } = history(seed);
    const [from, to] = [30 + seed, 90];
    const pipeline = new Pipeline(fromSerializedGraph(await ask('grid', { seq: from })), {}, from);
    expect(pipeline.summary).toEqual(moments[from].summary);
    expect(about(pipeline.openingAlerts)).toEqual(about(moments[from].standing));
    const events = parseLines(await text('events', {}, { from, to }));
    expect(events).toMatchObject(
      moments
        .slice(from + 1, to + 1)
        .map(({ event, summary }) => ({ ...event, logSeq: summary.seq })),
    );
    for (const event of events) {
      expect(pipeline.submit(JSON.stringify(event)).summary).toEqual(moments[event.logSeq].summary);
    }
  }
});
