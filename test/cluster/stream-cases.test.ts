import { Client } from 'gridwarden';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { unpack } from '../../libs/stages/codec.js';
import {
  collect,
  gridwarden,
  listening,
  parseLines,
  perEvent,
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
import { clusterFlags, until } from './drill.js';
import { describeWithServers, kafkaProducer, newName, opened } from './servers.js';

describeWithData('the stream cases', () => {
  describeWithServers('on a cluster', (servers) => {
    it.each(STREAM_CASES)(
      '%s matches at every seq, with the alerts of replay',
      async (name) => {
        const { expected, grid, file } = streamCase(name);
        const events = readFileSync(file, 'utf8').trim().split('\n');
        const monitor = newName();
        const serve = (...flags) => listening('serve', ...clusterFlags(servers, monitor), ...flags);
        const [replay, producer, front] = await Promise.all([
          gridwarden('replay', grid, file, '--json'),
          kafkaProducer(servers),
          serve('--grid', grid),
          serve('--role', 'shard'),
        ]);
        const client = new Client(front.url);
        await shortenRounds(client, name);
        const stream = collect(client, { after: 0 });

        let sent = 0;
        for (const seq of new Set([...Object.keys(expected.reports).map(Number), events.length])) {
          const messages = events.slice(sent, (sent = seq)).map((value) => ({ value }));
          if (messages.length > 0) await producer.send({ topic: `${monitor}.events`, messages });
          const report = await reportAt(client, seq, [503, 504]);
          expectSummary(report.summary, expected.summaries[seq]);
          if (seq in expected.reports) expectReport(report, expected.reports[seq]);
        }

        // A gateway shows only the newest summary, and the log has them all.
        const reader = await (await opened(servers, { name: monitor })).log.read('alerts', 0, 0);
        const summaries = [];
        await until(async () => {
          for (const item of (await reader.next(100)).flatMap((record) => unpack(record))) {
            if (item.type === 'summary') summaries[item.summary.seq] = item.summary;
          }
          expect(summaries).toHaveLength(events.length + 1);
        });
        expected.summaries.forEach((summary, seq) => expectSummary(summaries[seq], summary));

        await stream.reaches(events.length);
        expect(perEvent(stream.alerts)).toEqual(
          parseLines(replay.stdout)
            .flatMap((step) => step.alerts)
            .map(timeless),
        );
      },
      600_000,
    );
  });
});
