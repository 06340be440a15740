import kafkajs, { type Cluster, type ISocketFactory, type SASLOptions } from 'kafkajs';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, type ConnectionOptions } from 'node:tls';
import { newCluster } from './internals.js';
import { replaceMetadataRequest } from './metadata.js';
import { replaceProduceRequest } from './produce.js';
import { Seeds } from './seeds.js';

/** Plain data, so that it can pass to a thread. */
export interface KafkaAccess {
  brokers: string[];
  tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'>;
  sasl?: SASLOptions;
}

const CONNECT_MS = 10_000;

/** A kafkajs pool of brokers, with its sockets in hand. */
export class Connections {
  readonly cluster: Cluster;
  private readonly seeds: Seeds;
  private readonly sockets = new Map<Socket, string>();
  private closed = false;

  constructor({ brokers, tls, sasl }: KafkaAccess) {
    const seeds = (this.seeds = Seeds.of(brokers));
    const socketFactory: ISocketFactory = ({ host, port, onConnect }) => {
      if (this.closed) throw new Error('hung up');
      const servername = isIP(host) ? undefined : host;
      const socket = tls
        ? connectTls({ ...tls, host, port, servername }, onConnect)
        : connect({ host, port }, onConnect);
      this.sockets.set(socket, `${host}:${port}`);
      return socket.setNoDelay(true).setKeepAlive(true, 30_000);
    };
    this.cluster = newCluster({
      clientId: 'gridwarden',
      // kafkajs tries only the first.
      brokers: [seeds.next()],
      // A copy, since kafkajs writes into it.
      sasl: sasl && { ...sasl },
      socketFactory,
      connectionTimeout: CONNECT_MS,
      retry: { retries: 0 },
      logLevel: kafkajs.logLevel.NOTHING,
    });
    replaceMetadataRequest(this.cluster, (addresses) => seeds.learn(addresses));
    replaceProduceRequest(this.cluster);
  }

  get bytesRead(): number {
    let bytes = 0;
    for (const socket of this.sockets.keys()) bytes += socket.bytesRead;
    return bytes;
  }

  /** kafkajs's own `disconnect` would wait for every request in flight. */
  close(): void {
    this.closed = true;
    for (const [socket, address] of this.sockets) {
      if (!socket.bytesRead) this.seeds.failed(address);
      socket.destroy(new Error('hung up'));
    }
  }
}
