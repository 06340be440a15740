import kafkajs, { type Cluster, type ISocketFactory, type SASLOptions } from 'kafkajs';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, type ConnectionOptions } from 'node:tls';
import { retry } from '../../concurrency/retry.js';
import { InputError } from '../../grid/errors.js';
import { newCluster, rootOf, type FullBroker } from './internals.js';

/** Plain data, so that it can pass to a thread. */
export interface KafkaAccess {
  brokers: string[];
  tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'>;
  sasl?: SASLOptions;
}

/** Told of each failure that will be retried. */
export type OnTrouble = (reason: string) => void;

const BACKOFF = { firstMs: 50, longestMs: 1000 };
const CONNECT_MS = 10_000;
/** Above kafkajs's own 30 s for a request; it has none for a handshake that breaks off. */
const ATTEMPT_MS = 45_000;

/** Errors that no retry will change. */
const FINAL =
  /AUTHORIZATION_FAILED|SASL_AUTHENTICATION_FAILED|UNSUPPORTED_SASL_MECHANISM|POLICY_VIOLATION|INVALID_(TOPIC|CONFIG|SESSION_TIMEOUT|RECORD|REQUIRED_ACKS)|TOO_LARGE|INCONSISTENT_GROUP_PROTOCOL/;

/** Ends the retries of `Link.run`, which rejects with it. */
export class FinalError extends Error {}

/** Connections for one line of work. After any failure they are thrown away and made anew. */
export class Link {
  private cluster: Cluster | undefined;
  private sockets = new Set<Socket>();
  private readonly attempts = new Set<(error: Error) => void>();
  private closed = false;
  /** Once it has worked, a bad certificate is an outage and no longer a wrong setting. */
  private proven = false;

  constructor(
    private readonly access: KafkaAccess,
    private readonly onTrouble?: OnTrouble,
  ) {}

  /** Repeats `work` until it succeeds, Kafka refuses for good, or the link is closed. */
  async run<T>(work: (cluster: Cluster) => Promise<T>): Promise<T> {
    const outcome = await retry(() => this.attempt(work), {
      backoff: BACKOFF,
      onFailure: (error) => this.recover(error),
    });
    this.proven = true;
    return outcome;
  }

  /** The same, with the broker that leads a partition. */
  atLeader<T>(
    topic: string,
    partition: number,
    work: (leader: FullBroker) => Promise<T>,
  ): Promise<T> {
    return this.run(async (cluster) => work(await leaderOf(cluster, topic, partition)));
  }

  close(): void {
    this.closed = true;
    this.hangUp();
  }

  /** Throws if another attempt is of no use. */
  private recover(error: unknown): void {
    if (error instanceof FinalError || error instanceof InputError) throw error;
    this.hangUp();
    const { type = '', name, message } = rootOf(error);
    if (FINAL.test(type) || name === 'KafkaJSSASLAuthenticationError') {
      throw new InputError(`Kafka refuses: ${message}`);
    }
    this.requireOpen();
    if (/certificate/.test(message) && !this.proven)
      throw new InputError(`Kafka is not trusted: ${message}`);
    this.onTrouble?.(message);
  }

  private requireOpen(): void {
    if (this.closed) throw new FinalError('the connection to Kafka is closed');
  }

  private attempt<T>(work: (cluster: Cluster) => Promise<T>): Promise<T> {
    this.requireOpen();
    let abandon: (error: Error) => void;
    let timer: NodeJS.Timeout;
    return new Promise<T>((resolve, reject) => {
      this.attempts.add((abandon = reject));
      timer = setTimeout(() => reject(new Error('Kafka does not answer')), ATTEMPT_MS);
      const cluster = (this.cluster ??= this.dial());
      const connected = cluster.isConnected() ? Promise.resolve() : cluster.connect();
      connected.then(() => work(cluster)).then(resolve, reject);
    }).finally(() => {
      clearTimeout(timer);
      this.attempts.delete(abandon);
    });
  }

  private dial(): Cluster {
    const { brokers, tls, sasl } = this.access;
    const sockets = (this.sockets = new Set<Socket>());
    const socketFactory: ISocketFactory = ({ host, port, onConnect }) => {
      if (this.closed || sockets !== this.sockets) throw new Error('hung up');
      const servername = isIP(host) ? undefined : host;
      const socket = tls
        ? connectTls({ ...tls, host, port, servername }, onConnect)
        : connect({ host, port }, onConnect);
      sockets.add(socket.on('close', () => sockets.delete(socket)));
      return socket.setNoDelay(true).setKeepAlive(true, 30_000);
    };
    // kafkajs tries only the first, so each dial begins with another.
    const first = Math.floor(Math.random() * brokers.length);
    return newCluster({
      clientId: 'gridwarden',
      brokers: [...brokers.slice(first), ...brokers.slice(0, first)],
      // A copy, since kafkajs writes into it.
      sasl: sasl && { ...sasl },
      socketFactory,
      connectionTimeout: CONNECT_MS,
      retry: { retries: 0 },
      logLevel: kafkajs.logLevel.NOTHING,
    });
  }

  /** kafkajs's own `disconnect` would wait for every request in flight. */
  private hangUp(): void {
    const error = new Error('hung up');
    for (const socket of this.sockets) socket.destroy(error);
    for (const abandon of this.attempts) abandon(error);
    this.sockets = new Set();
    this.cluster = undefined;
  }
}

export async function leaderOf(
  cluster: Cluster,
  topic: string,
  partition: number,
): Promise<FullBroker> {
  await cluster.addTargetTopic(topic);
  const [nodeId] = Object.keys(cluster.findLeaderForPartitions(topic, [partition]));
  if (nodeId === undefined) throw new Error(`${topic} has no partition ${partition}`);
  return (await cluster.findBroker({ nodeId })) as FullBroker;
}
