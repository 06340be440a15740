import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BackupClient } from '../../libs/client/backup.js';
import { eventsAfter, expectToGoOn, pastOf, started } from '../services/monitor/long-run.js';
import { eventually, gridwarden, scratchFolder } from '../support/processes.js';
import { describeWithServers, kafkaAdmin, kafkaProducer, newName, redisClient } from './servers.js';

describeWithServers('snapshots and backups on a cluster', (servers) => {
  const cluster = () => ({ kafka: servers.kafkaAddress, redis: servers.redisUrl, name: newName() });
  const flagsOf = (place) => Object.entries(place).map(([name, value]) => `--${name}=${value}`);

  async function wipeRedis({ name }) {
    const redis = redisClient(servers);
    expect(await redis.del(await redis.keys(`${name}:*`))).toBeGreaterThan(4);
  }

  it('drops history, rebuilds without Redis, and moves to a cluster, a folder and a cluster', async () => {
    const first = cluster();
    const retaining = await started({ ...first, retain: '0.2s' });
    await retaining.run(30);
    await eventually(async () => expect((await retaining.range()).from).toBe(30));
    const admin = await kafkaAdmin(servers);
    for (const topic of ['events', 'results', 'alerts']) {
      await eventually(async () => {
        const [{ low }] = await admin.fetchTopicOffsets(`${first.name}.${topic}`);
        expect(Number(low)).toBeGreaterThan(0);
      });
    }
    await retaining.monitor.stop();
    await wipeRedis(first);

    let running = await started(first);
    await expectToGoOn(running, 30);
    // Transactions leave offsets without records, and bytes that are no text leave a fault.
    const producer = await kafkaProducer(servers, { transactionalId: newName(), idempotent: true });
    const [event] = eventsAfter(31, 1).map((one) => JSON.stringify(one));
    for (const [ending, value] of [
      ['abort', event],
      ['commit', Buffer.from([255])],
      ['commit', event],
    ]) {
      const transaction = await producer.transaction();
      await transaction.send({ topic: `${first.name}.events`, messages: [{ value }] });
      await transaction[ending]();
    }
    await eventually(() => expect(running.monitor.summary().seq).toBe(32));
    await running.run(12);
    const past = await pastOf(running.client, 30, 44);
    const rejections = await running.client.rejections();
    expect(rejections).toMatchObject([{ reason: 'the record is not UTF-8' }]);

    let seq = 44;
    for (const place of [cluster(), { data: join(scratchFolder(), 'data') }, cluster()]) {
      const file = join(scratchFolder(), 'backup.gz');
      await new BackupClient(running.monitor.url).save(file);
      await running.monitor.stop();
      expect(await gridwarden('restore', file, ...flagsOf(place))).toMatchObject({ status: 0 });
      if (place.kafka) await wipeRedis(place);
      running = await started(place);
      expect(await running.range()).toMatchObject({ from: 30, to: seq });
      expect(await pastOf(running.client, 30, 44)).toEqual(past);
      expect(await running.client.rejections()).toEqual(rejections);
      await expectToGoOn(running, seq++);
      if (seq > 45) continue;
      const refused = await gridwarden('restore', file, ...flagsOf(place));
      expect(refused.stderr).toMatch(/has records; restore under another --name/);
    }
  }, 180_000);
});
