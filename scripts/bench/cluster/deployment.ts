// Real servers and real processes, for as long as a benchmark takes.
import kafkajs from 'kafkajs';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { installKafka } from '../../local/kafka.js';
import { Servers } from '../../local/servers.js';
import { MAIN, metric } from '../server.js';

const PATIENCE_MS = 600_000;

export interface RoleProcess {
  url: string;
  pid: number;
  stop(signal?: NodeJS.Signals): Promise<unknown>;
}

export function outsideClient(broker: string): kafkajs.Kafka {
  const logLevel = kafkajs.logLevel.NOTHING;
  return new kafkajs.Kafka({ brokers: [broker], logLevel, connectionTimeout: 30_000 });
}

export async function until(
  what: string,
  test: () => Promise<boolean>,
  pollMs = 100,
): Promise<void> {
  for (const deadlineMs = performance.now() + PATIENCE_MS; !(await test()); await sleep(pollMs)) {
    if (performance.now() > deadlineMs) throw new Error(`gave up waiting for ${what}`);
  }
}

export const seqAt = (gateway: RoleProcess): Promise<number> =>
  metric(gateway.url, 'gridwarden_seq');

export class Deployment {
  readonly servers = new Servers();
  /** The monitor that `start` and `produce` are about, and its program. */
  name = 'bench';
  main = MAIN;
  private readonly stops: (() => Promise<unknown>)[] = [];
  private producer: kafkajs.Producer | undefined;

  static async with<T>(work: (deployment: Deployment) => Promise<T>): Promise<T> {
    installKafka();
    const deployment = new Deployment();
    try {
      await deployment.servers.start();
      return await work(deployment);
    } finally {
      await Promise.all(deployment.stops.map((stop) => stop()));
      await deployment.servers.remove();
    }
  }

  start(role: string, ...flags: string[]): Promise<RoleProcess> {
    const { kafkaAddress, redisUrl } = this.servers;
    const args = ['serve', '--kafka', kafkaAddress, '--redis', redisUrl, '--name', this.name];
    args.push('--role', role, '--port', '0', '--log-level', 'error', ...flags);
    return this.launch([this.main, ...args]);
  }

  /** Starts a Node.js program that says where it is `listening on`. */
  async launch(args: string[]): Promise<RoleProcess> {
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    const exited = once(child, 'exit');
    const stop = (signal?: NodeJS.Signals) => (child.kill(signal), exited);
    this.stops.push(() => stop('SIGKILL'));
    const [banner] = (await Promise.race([once(child.stdout, 'data'), exited])) as unknown[];
    const url = /listening on (\S+)/.exec(String(banner))?.[1];
    if (url === undefined) throw new Error(`${args.join(' ')} did not start`);
    return { url, pid: child.pid!, stop };
  }

  /** As an outside producer does: one event to a message. */
  async produce(events: object[], topic = `${this.name}.events`): Promise<void> {
    if (!this.producer) {
      const createPartitioner = kafkajs.Partitioners.DefaultPartitioner;
      const producer = outsideClient(this.servers.kafkaAddress).producer({ createPartitioner });
      await (this.producer = producer).connect();
      this.stops.push(() => producer.disconnect());
    }
    const messages = events.map((event) => ({ partition: 0, value: JSON.stringify(event) }));
    await this.producer.send({ topic, messages });
  }
}
