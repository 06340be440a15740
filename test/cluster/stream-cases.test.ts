import { Client } from 'gridwarden';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import {
  collect,
  gridwarden,
  listening,
  parseLines,
  perEvent,
  timeless,
} from '../support/processes.js';
import { describeWithData, sharedJson, sharedPath } from '../support/shared-data.js';
import { expectReport, expectSummary, STREAM_CASES } from '../support/stream-cases.js';
import { clusterFlags, until } from './drill.js';
import { describeWithServers, kafkaProducer, newName } from './servers.js';

describeWithData('the stream cases', () => {
  describeWithServers('on a cluster', (servers) => {
    it.each(STREAM_CASES)('%s matches at every seq, with the alerts of replay', async (name) => {
      const expected = sharedJson('cases/stream', name, 'expected.json');
      const [grid, file] = [
        sharedPath(expected.grid),
        sharedPath('cases/stream', name, 'events.jsonl'),
      ];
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
      const stream = collect(client, { after: 0 });

      for (let seq = 0; seq <= events.length; seq++) {
        const messages = [{ value: events[seq - 1] }];
        if (seq > 0) await producer.send({ topic: `${monitor}.events`, messages });
        expectSummary(await client.summary({ seq }), expected.summaries[seq]);
        if (!(seq in expected.reports)) continue;
        // A request is lost if its partition moves to the other shard at that moment.
        expectReport(await until(() => client.report({ seq })), expected.reports[seq]);
      }
      await stream.reaches(events.length);
      expect(perEvent(stream.alerts)).toEqual(
        parseLines(replay.stdout)
          .flatMap((step) => step.alerts)
          .map(timeless),
      );
    });
  });
});
