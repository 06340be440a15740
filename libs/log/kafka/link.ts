import type { Cluster } from 'kafkajs';
import { retry } from '../../concurrency/retry.js';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { Connections, type KafkaAccess } from './connections.js';
import { rootOf, type FullBroker } from './internals.js';
import { leaderOf } from './metadata.js';

export type { KafkaAccess };

/** Told of each failure that will be retried. */
export type OnTrouble = (reason: string) => void;

const BACKOFF = { firstMs: 50, longestMs: 1000 };
const TICK_MS = 1000;
/** Kafka has replaced a frozen broker by then, so further silence may be mere slowness. */
const QUICK_SILENCES = 5;

/** Wrong settings, unless the link has worked before: then somebody may yet put them right. */
const REFUSAL =
  /AUTHORIZATION_FAILED|SASL_AUTHENTICATION_FAILED|UNSUPPORTED_SASL_MECHANISM|POLICY_VIOLATION|INVALID_(TOPIC|CONFIG|SESSION_TIMEOUT|RECORD|REQUIRED_ACKS)|INCONSISTENT_GROUP_PROTOCOL/;

/** Ends the retries of `Link.run`, which rejects with it. */
export class FinalError extends Error {}

/** Connections for one line of work. After any failure they are thrown away and made anew. */
export class Link {
  /** Why the last attempt failed, until one succeeds. */
  trouble: string | undefined;
  private connections: Connections | undefined;
  private readonly attempts = new Set<(error: Error) => void>();
  private closed = false;
  private proven = false;
  /** Attempts that were given up since a broker last answered promptly. */
  private silences = 0;

  /** `right` is the one that the work needs, such as `Read on the topic X`. */
  constructor(
    private readonly access: KafkaAccess,
    private readonly onTrouble?: OnTrouble,
    private readonly right?: string,
  ) {}

  /** Repeats `work` until it succeeds, Kafka refuses for good, or the link is closed. */
  async run<T>(
    work: (cluster: Cluster) => Promise<T>,
    silenceMs: number = limits.brokerSilenceMs,
  ): Promise<T> {
    const outcome = await retry(() => this.attempt(work, silenceMs), {
      backoff: BACKOFF,
      onFailure: (error) => this.recover(error),
    });
    this.proven = true;
    this.trouble = undefined;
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
    const lacksRight = this.right && type.endsWith('AUTHORIZATION_FAILED');
    const reason = lacksRight ? `its user needs the right ${this.right}` : message;
    if (!this.proven && (REFUSAL.test(type) || name === 'KafkaJSSASLAuthenticationError')) {
      throw new InputError(`Kafka refuses: ${reason}`);
    }
    this.requireOpen();
    if (!this.proven && /certificate/.test(message))
      throw new InputError(`Kafka is not trusted: ${message}`);
    this.trouble = lacksRight ? `Kafka refuses: ${reason}` : reason;
    this.onTrouble?.(this.trouble);
  }

  private requireOpen(): void {
    if (this.closed) throw new FinalError('the connection to Kafka is closed');
  }

  private attempt<T>(work: (cluster: Cluster) => Promise<T>, silenceMs: number): Promise<T> {
    this.requireOpen();
    const connections = (this.connections ??= new Connections(this.access));
    const { cluster } = connections;
    const allowedMs = silenceMs * 2 ** Math.min(3, Math.floor(this.silences / QUICK_SILENCES));
    let [bytesRead, quietMs] = [connections.bytesRead, 0];
    let abandon: (error: Error) => void;
    let timer: NodeJS.Timeout;
    return new Promise<T>((resolve, reject) => {
      this.attempts.add((abandon = reject));
      // Counted, not timed: a process that has itself been held up must not blame the broker.
      timer = setInterval(() => {
        quietMs = bytesRead === connections.bytesRead ? quietMs + TICK_MS : 0;
        bytesRead = connections.bytesRead;
        if (quietMs < allowedMs) return;
        this.silences++;
        reject(new Error('a broker does not answer'));
      }, TICK_MS);
      const connected = cluster.isConnected() ? Promise.resolve() : cluster.connect();
      connected
        .then(() => work(cluster))
        .then((outcome) => {
          if (quietMs < silenceMs) this.silences = 0;
          resolve(outcome);
        }, reject);
    }).finally(() => {
      clearInterval(timer);
      this.attempts.delete(abandon);
    });
  }

  private hangUp(): void {
    this.connections?.close();
    this.connections = undefined;
    for (const abandon of this.attempts) abandon(new Error('hung up'));
  }
}
