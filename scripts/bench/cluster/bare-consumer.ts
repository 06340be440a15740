import type { KafkaMessage } from 'kafkajs';
import { randomUUID } from 'node:crypto';
import { outsideClient } from './deployment.js';

/** The peer: a kafkajs consumer that does nothing with a message but parse it. Returns its stop. */
export async function bareConsumer(
  broker: string,
  topic: string,
  from: string,
  receive: (event: { id?: number }) => void,
): Promise<() => Promise<void>> {
  const consumer = outsideClient(broker).consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 });
  await consumer.connect();
  await consumer.subscribe({ topic });
  const parse = ({ value }: KafkaMessage) => receive(JSON.parse(String(value)) as object);
  await consumer.run({
    autoCommit: false,
    eachBatch: ({ batch }) => Promise.resolve(batch.messages.forEach(parse)),
  });
  consumer.seek({ topic, partition: 0, offset: from });
  return () => consumer.disconnect();
}
