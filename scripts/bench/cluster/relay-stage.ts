// One stage of the bare relay: BROKER FROM [TO BYTES]. A line is an event's number and padding.
// It appends a line of BYTES for each that it reads or, as the last stage, sends each to its WebSockets.
import kafkajs from 'kafkajs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { limits } from '../../../libs/grid/limits.js';
// Stops kafkajs's idle timers, so that the relay pays for them no more than the monitor does.
import '../../../libs/log/kafka/internals.js';
import { outsideClient } from './deployment.js';

const [broker, from, to, bytes] = process.argv.slice(2) as [string, string, string?, string?];
const padding = ' '.padEnd(Number(bytes ?? 0), 'x');
const RECORD_LINES = Math.floor(limits.recordBytes / padding.length);
const client = outsideClient(broker);
const producer = client.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
let passed = 0;

/** The first stage reads the producer's own events, of which it needs only the id. */
const numberOf = (line: string) =>
  String(line.startsWith('{') ? ((JSON.parse(line) as { id?: number }).id ?? 0) : parseInt(line));

async function append(topic: string, lines: string[]): Promise<void> {
  for (let at = 0; at < lines.length; at += RECORD_LINES) {
    const value = lines
      .slice(at, at + RECORD_LINES)
      .map(numberOf)
      .map((number) => number + padding.slice(0, -number.length - 1))
      .join('\n');
    await producer.send({ topic, acks: -1, messages: [{ partition: 0, value }] });
  }
}

const server = createServer((_, response) => response.end(`relayed_total ${passed}\n`));
const sockets = new WebSocketServer({ server });
const consumer = client.consumer({ groupId: from });
await Promise.all([consumer.connect(), to && producer.connect()]);
await consumer.subscribe({ topic: from, fromBeginning: true });
await consumer.run({
  autoCommit: false,
  async eachBatch({ batch }) {
    const lines = batch.messages.flatMap(({ value }) => String(value).split('\n'));
    if (to) await append(to, lines);
    else for (const socket of sockets.clients) for (const line of lines) socket.send(line);
    passed += lines.length;
  },
});
server.listen(0, '127.0.0.1', () => {
  console.log(`listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
