import { Client } from 'gridwarden';
import { expect, it } from 'vitest';
import { toGraph } from '../../libs/grid/graphology.js';
import { load, scan, status } from '../libs/stages/router/feed.js';
import { created } from '../services/monitor/contract.js';
import { eventually } from '../support/processes.js';
import { smallGrid } from '../support/small-grid.js';
import { describeWithServers, kafkaProducer, newName } from './servers.js';

describeWithServers('telemetry over Kafka', (servers) => {
  it('takes scans that are plain, framed or CloudEvents, and refuses Protobuf by name', async () => {
    const name = newName();
    const monitor = await created({
      ...{ kafka: servers.kafkaAddress, redis: servers.redisUrl, name, port: 0 },
      grid: toGraph(smallGrid()),
      points: [status('DE'), load('E'), load('F')],
    });
    const text = (values) => JSON.stringify(scan(values));
    const headers = {
      ce_specversion: '1.0',
      ce_type: 'com.example.telemetry',
      ce_id: '1',
      ce_source: '/',
    };
    const messages = [
      { value: text({ E: 41 }) },
      { value: Buffer.concat([Buffer.from([0, 0, 0, 0, 9]), Buffer.from(text({ F: 52 }))]) },
      { value: '\n\u0002DE', headers: { ...headers, 'content-type': 'application/protobuf' } },
      { value: JSON.stringify({ values: scan({ E: 0, F: 0, DE: 1 }).values }), headers },
    ];
    await (await kafkaProducer(servers)).send({ topic: `${name}.events`, messages });
    await eventually(() => expect(monitor.summary()).toMatchObject({ seq: 3, unservedMw: 93 }));
    await eventually(async () =>
      expect(await new Client(monitor.url).rejections()).toMatchObject([
        { reason: expect.stringContaining('Protobuf') },
      ]),
    );
  });
});
