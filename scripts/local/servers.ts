import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort, LOOPBACK, type Daemon } from './daemon.js';
import { startKafka, type KafkaPlan } from './kafka.js';
import { startRedis, type RedisPlan } from './redis.js';

/** A Kafka and a Redis for one run of tests or benchmarks: on free ports, in a folder that goes. */
export class Servers {
  readonly folder = mkdtempSync(join(tmpdir(), 'gridwarden-servers-'));
  kafka?: Daemon;
  redis?: Daemon;
  private kafkaPlan!: KafkaPlan;
  private redisPlan!: RedisPlan;

  get kafkaAddress(): string {
    return `${LOOPBACK}:${this.kafkaPlan.port}`;
  }

  get redisUrl(): string {
    return `redis://${LOOPBACK}:${this.redisPlan.port}`;
  }

  async start(kafka: Partial<KafkaPlan> = {}): Promise<void> {
    const [port, controllerPort] = [await freePort(), await freePort()];
    this.kafkaPlan = { folder: join(this.folder, 'kafka'), port, controllerPort, ...kafka };
    this.redisPlan = { folder: join(this.folder, 'redis'), port: await freePort() };
    await this.startRedis();
    await this.startKafka();
  }

  async startKafka(): Promise<void> {
    this.kafka = await startKafka(this.kafkaPlan);
  }

  async startRedis(): Promise<void> {
    this.redis = await startRedis(this.redisPlan);
  }

  async remove(): Promise<void> {
    await Promise.all([this.kafka?.stop('SIGKILL'), this.redis?.stop('SIGKILL')]);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
