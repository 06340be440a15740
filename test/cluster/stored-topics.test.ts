import { it } from 'vitest';
import { expectToCarryOn, fixtures } from '../release/stored/check.js';
import { putHashes, putTopics, readPacked } from '../release/stored/images.js';
import { clusterFlags, until } from './drill.js';
import { describeWithServers, kafkaAdmin, kafkaProducer, redisClient } from './servers.js';

describeWithServers('the topics and checkpoints of a release', (servers) => {
  it.each(fixtures)('open whole in $format, and carry on', async (fixture) => {
    const topics = readPacked(fixture.path('kafka.json.gz'));
    await putTopics(await kafkaAdmin(servers), await kafkaProducer(servers), topics, until);
    await putHashes(redisClient(servers), readPacked(fixture.path('redis.json.gz')));
    await expectToCarryOn(fixture, 'cluster-answers.json.gz', clusterFlags(servers, fixture.name));
  });
});
