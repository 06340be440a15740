// Three Kafka nodes, each a broker and a controller, and a Redis.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort, LOOPBACK } from '../../scripts/local/daemon.js';
import { newClusterId, startKafka } from '../../scripts/local/kafka.js';
import { startRedis } from '../../scripts/local/redis.js';

const IDS = [1, 2, 3];

export class ThreeBrokers {
  readonly folder = mkdtempSync(join(tmpdir(), 'gridwarden-brokers-'));
  /** By node id. */
  readonly nodes = {};
  readonly plans = {};
  kafkaAddress;
  redisUrl;
  private redis;

  async start() {
    const clusterId = newClusterId();
    for (const id of IDS) {
      const ports = { port: await freePort(), controllerPort: await freePort() };
      this.plans[id] = { folder: join(this.folder, `${id}`), ...ports, clusterId, heapMib: 384 };
    }
    const voters = IDS.map((id) => `${id}@${LOOPBACK}:${this.plans[id].controllerPort}`).join();
    for (const id of IDS) {
      this.plans[id].settings = {
        'node.id': id,
        'controller.quorum.voters': voters,
        'offsets.topic.replication.factor': 3,
        'transaction.state.log.replication.factor': 3,
        'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
        // The controllers must talk before any right is known, so they have a user of their own.
        'super.users': 'User:node',
        'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:SASL_PLAINTEXT',
        'sasl.mechanism.controller.protocol': 'PLAIN',
        'sasl.enabled.mechanisms': 'PLAIN',
        'listener.name.controller.plain.sasl.jaas.config':
          'org.apache.kafka.common.security.plain.PlainLoginModule required username="node" password="node" user_node="node";',
        'allow.everyone.if.no.acl.found': true,
      };
    }
    this.kafkaAddress = IDS.map((id) => this.addressOf(id)).join();
    const port = await freePort();
    this.redis = await startRedis({ folder: join(this.folder, 'redis'), port });
    this.redisUrl = `redis://${LOOPBACK}:${port}`;
    await Promise.all(IDS.map((id) => this.startNode(id)));
  }

  addressOf(id) {
    return `${LOOPBACK}:${this.plans[id].port}`;
  }

  async startNode(id) {
    this.nodes[id] = await startKafka(this.plans[id]);
  }

  async remove() {
    await Promise.all(
      [this.redis, ...Object.values(this.nodes)].map((one) => one?.stop('SIGKILL')),
    );
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
