// A monitor that has run for long enough to have snapshots, and what it must answer about its past.
import { Client, createMonitor } from 'gridwarden';
import { expect, onTestFinished } from 'vitest';
import { toGraph } from '../../../libs/grid/graphology.js';
import { QUIET } from '../../support/monitor.js';
import { eventually } from '../../support/processes.js';
import { outage, restore, smallGrid } from '../../support/small-grid.js';

const LINES = ['DE', 'PQ', 'EF'];

/** The events after `seq`. Each takes a line out or puts it back. */
export const eventsAfter = (seq, count) =>
  Array.from({ length: count }, (_, index) => {
    const at = seq + index;
    return (at % 6 < 3 ? outage : restore)(LINES[at % 3], { id: `e${at}` });
  });

export async function started(options) {
  const monitor = await createMonitor({
    grid: toGraph(smallGrid()),
    port: 0,
    thresholds: QUIET,
    checkpointMs: 50,
    snapshotEvents: 10,
    ...options,
  });
  onTestFinished(() => monitor.stop().catch(() => {}));
  const client = new Client(monitor.url);
  async function metric(name) {
    const text = await (await fetch(`${monitor.url}/metrics`)).text();
    return Number(new RegExp(`^gridwarden_${name} (\\d+)`, 'm').exec(text)?.[1]);
  }
  /** Sends events, and waits for a snapshot that has some of them. */
  async function run(count) {
    const { seq } = monitor.summary();
    await monitor.send(eventsAfter(seq, count));
    await eventually(async () => expect(await metric('snapshot_seq')).toBeGreaterThan(seq));
  }
  return { monitor, client, run, range: () => client.get('history/range') };
}

const ofEvents = (alerts) => alerts.filter(({ kind }) => /islanding|loss/.test(kind));

/** All that a restart, a rebuild or a restore must keep, from one seq to another. */
export async function pastOf(client, from, to) {
  const moments = [];
  for (const seq of [to, from, Math.floor((from + to) / 2)]) {
    const { summary, time, alerts } = await client.history({ seq });
    const whatIf = await client.whatIf([outage('CD')], { seq, include: [] });
    moments.push({ summary, time, alerts: ofEvents(alerts), whatIf: whatIf.after });
  }
  return { moments, events: await client.pastEvents({ from, to }) };
}

export async function expectToGoOn({ monitor, client }, seq) {
  expect(monitor.summary().seq).toBe(seq);
  expect(await monitor.send(eventsAfter(seq - 1, 2))).toMatchObject([
    { status: 'duplicate', seq },
    { status: 'accepted', seq: seq + 1 },
  ]);
  expect((await client.history({ seq: seq + 1 })).summary).toEqual(monitor.summary());
}
