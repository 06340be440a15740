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
import { describeWithData } from '../support/shared-data.js';
import {
  expectReport,
  expectSummary,
  reportAt,
  shortenRounds,
  STREAM_CASES,
  streamCase,
} from '../support/stream-cases.js';

describeWithData('the stream cases', () => {
  it.each(STREAM_CASES)(
    '%s matches at every seq in replay and live, with the same alerts on 1 and 7 partitions',
    async (name) => {
      const { expected, grid, file } = streamCase(name);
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

      async function expectLive(partitions) {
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
        await shortenRounds(client, name);
        const stream = collect(client, { after: 0 });
        for (let seq = 0; seq <= events.length; seq++) {
          if (seq > 0)
            expect(await client.send(events[seq - 1])).toEqual([{ status: 'accepted', seq }]);
          expectSummary(await client.summary({ seq }), expected.summaries[seq]);
          if (!(seq in expected.reports)) continue;
          const report = await reportAt(client, seq);
          expectSummary(report.summary, expected.summaries[seq]);
          expectReport(report, expected.reports[seq]);
        }
        await stream.reaches(events.length);
        expect(perEvent(stream.alerts)).toEqual(alerts);
        expect((await server.kill('SIGTERM')).status).toBe(0);
      }
      await Promise.all([1, 7].map(expectLive));

      const analyzed = await gridwarden('analyze', grid, '--events', file, '--json');
      expectReport(JSON.parse(analyzed.stdout), expected.reports[events.length]);
    },
    600_000,
  );
});
