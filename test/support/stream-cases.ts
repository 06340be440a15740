import { expect } from 'vitest';
import { sharedJson, sharedPath } from './shared-data.js';

export const STREAM_CASES = [
  'case16ci',
  'case118',
  'case300',
  'feeders',
  'western-us',
  'case9241pegase',
];

/** What a case expects, and the paths of its grid and its events. */
export function streamCase(name) {
  const expected = sharedJson('cases/stream', name, 'expected.json');
  return {
    expected,
    grid: sharedPath(expected.grid),
    file: sharedPath('cases/stream', name, 'events.jsonl'),
  };
}

/** Rounds still run beside the events, but whole ones of the largest grid would cost minutes. */
export async function shortenRounds(client, name) {
  if (name === 'case9241pegase') await client.replaceList({ include: ['generators'] });
}

/** Asks again if told to: on a busy machine the studies can outlast a request, or its partition moves. */
export const reportAt = (client, seq, statuses = [504]) =>
  client.report({ seq }).catch((error) => {
    if (statuses.includes(error.status)) return reportAt(client, seq, statuses);
    throw error;
  });

export function expectSummary(actual, expected) {
  expect(actual).toMatchObject({
    ...expected,
    connectivityLoss: expect.closeTo(expected.connectivityLoss, 10),
    unservedMw: expect.closeTo(expected.unservedMw, 3),
  });
}

export function expectReport(report, { buses, bridges }) {
  const near = (a, b) => Math.abs(a - b) <= 1e-8 * Math.abs(b);
  const inService = report.buses.filter((bus) => bus.inService);
  expect(inService.map((bus) => bus.id).sort()).toEqual(Object.keys(buses).sort());
  const wrong = inService.filter(({ id, betweenness, pagerank, lossPairs }) => {
    const expected = buses[id];
    return (
      !near(betweenness, expected[0]) || !near(pagerank, expected[1]) || lossPairs !== expected[2]
    );
  });
  expect(wrong).toEqual([]);
  const losses = report.lines.filter((line) => line.lossPairs !== 0);
  expect(Object.fromEntries(losses.map((line) => [line.id, line.lossPairs]))).toEqual(bridges);
  expect([report.buses.length, report.lines.length]).toEqual([
    report.summary.buses,
    report.summary.lines,
  ]);
}
