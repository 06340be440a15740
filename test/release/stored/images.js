// Copies of stored data, taken and put back without any of gridwarden's own code.
import kafkajs from 'kafkajs';
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

const TRANSIENT = /\.(receipts|reports|pulses|slices|rounds)$/;
const CLOCK = 'message.timestamp.type';
const type = kafkajs.ConfigResourceTypes.TOPIC;

export const readPacked = (path) => JSON.parse(gunzipSync(readFileSync(path)));
export const writePacked = (path, value) => writeFileSync(path, gzipSync(JSON.stringify(value)));

export function packFolder(folder, image) {
  mkdirSync(image, { recursive: true });
  for (const file of readdirSync(folder))
    writeFileSync(join(image, `${file}.gz`), gzipSync(readFileSync(join(folder, file))));
}

export function unpackFolder(image, folder) {
  for (const file of readdirSync(image))
    writeFileSync(join(folder, file.slice(0, -3)), gunzipSync(readFileSync(join(image, file))));
}

export async function takeHashes(redis, name) {
  const hashes = {};
  for (const key of (await redis.keys(`${name}:*`)).sort()) hashes[key] = await redis.hgetall(key);
  return hashes;
}

export async function putHashes(redis, hashes) {
  for (const [key, fields] of Object.entries(hashes)) await redis.hset(key, fields);
}

/** Each topic with its settings, and with its records unless they are transient. */
export async function takeTopics(admin, consumer, name) {
  const topics = {};
  let unread = 0;
  for (const topic of (await admin.listTopics()).sort()) {
    if (!topic.startsWith(`${name}.`)) continue;
    const ends = await admin.fetchTopicOffsets(topic);
    const { resources } = await admin.describeConfigs({ resources: [{ type, name: topic }] });
    const settings = resources[0].configEntries
      .filter(({ configSource }) => configSource === kafkajs.ConfigSource.TOPIC_CONFIG)
      .map(({ configName, configValue }) => ({ name: configName, value: configValue }));
    topics[topic] = { settings, partitions: ends.map(() => []) };
    if (TRANSIENT.test(topic)) continue;
    for (const { high } of ends) unread += Number(high);
    await consumer.subscribe({ topic, fromBeginning: true });
  }
  await new Promise((resolve, reject) => {
    async function eachMessage({ topic, partition, message }) {
      const { offset, timestamp, value, headers } = message;
      const texts = Object.entries(headers).map(([key, bytes]) => [key, String(bytes)]);
      const record = { timestamp, headers: Object.fromEntries(texts), value: String(value) };
      topics[topic].partitions[partition][offset] = record;
      if (--unread === 0) resolve();
    }
    consumer.run({ eachMessage }).catch(reject);
  });
  return topics;
}

/** Every record gets its offset and its time back. `retry` waits for the topics' leaders. */
export async function putTopics(admin, producer, topics, retry) {
  const entries = Object.entries(topics);
  await admin.createTopics({
    waitForLeaders: false,
    topics: entries.map(([topic, { settings, partitions }]) => ({
      topic,
      numPartitions: partitions.length,
      configEntries: settings.filter(({ name }) => name !== CLOCK),
    })),
  });
  for (const [topic, { partitions }] of entries) {
    await retry(() => admin.fetchTopicOffsets(topic));
    for (const [partition, records] of partitions.entries()) {
      if (records.length === 0) continue;
      const messages = records.map((record) => ({ ...record, partition }));
      const [{ baseOffset }] = await producer.send({ topic, messages });
      assert.equal(baseOffset, '0');
    }
  }
  await admin.alterConfigs({
    resources: entries.map(([name, { settings }]) => ({ type, name, configEntries: settings })),
  });
}
