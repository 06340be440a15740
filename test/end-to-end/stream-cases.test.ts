import { Client } from 'gridwarden';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import {
  collect,
  gridwarden,
  listening,
  parseLines,
  perEvent,
  scratchFolder,
  timeless,
} from '../support/processes.js';
import { describeWithData, sharedJson, sharedPath } from '../support/shared-data.js';

function expectSummary(actual, expected) {
  expect(actual).toMatchObject({
    ...expected,
    connectivityLoss: expect.closeTo(expected.connectivityLoss, 10),
    unservedMw: expect.closeTo(expected.unservedMw, 3),
  });
}

function expectReport(report, { buses, bridges }) {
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

describeWithData('the stream cases', () => {
  it.each(['case16ci', 'case118', 'case300', 'feeders', 'western-us', 'case9241pegase'])(
    '%s matches at every seq in replay and live, with the same alerts on 1 and 7 partitions',
    async (name) => {
      const expected = sharedJson('cases/stream', name, 'expected.json');
      const [grid, file] = [
        sharedPath(expected.grid),
        sharedPath('cases/stream', name, 'events.jsonl'),
      ];
      const events = parseLines(readFileSync(file, 'utf8'));

      const [one, seven] = await Promise.all(
        [1, 7].map((partitions) =>
          gridwarden('replay', grid, file, '--json', '--partitions', partitions),
        ),
      );
      expect(seven.stdout).toBe(one.stdout);
      const replayed = parseLines(one.stdout);
      expect(replayed).toHaveLength(events.length);
      replayed.forEach(({ summary }, index) =>
        expectSummary(summary, expected.summaries[index + 1]),
      );
      const alerts = replayed.flatMap((step) => step.alerts).map(timeless);
      expect(alerts.length).toBeGreaterThan(0);

      for (const partitions of [1, 7]) {
        const server = await listening(
          'serve',
          '--grid',
          grid,
          '--data',
          scratchFolder(),
          '--partitions',
          partitions,
        );
        const client = new Client(server.url);
        const stream = collect(client, { after: 0 });
        for (let seq = 0; seq <= events.length; seq++) {
          if (seq > 0)
            expect(await client.send(events[seq - 1])).toEqual([{ status: 'accepted', seq }]);
          expectSummary(await client.summary({ seq }), expected.summaries[seq]);
          if (!(seq in expected.reports)) continue;
          const report = await client.report({ seq });
          expectSummary(report.summary, expected.summaries[seq]);
          expectReport(report, expected.reports[seq]);
        }
        await stream.reaches(events.length);
        expect(perEvent(stream.alerts)).toEqual(alerts);
        expect((await server.kill('SIGTERM')).status).toBe(0);
      }

      const analyzed = await gridwarden('analyze', grid, '--events', file, '--json');
      expectReport(JSON.parse(analyzed.stdout), expected.reports[events.length]);
    },
  );
});
