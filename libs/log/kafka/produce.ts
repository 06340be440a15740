// Encodes a produce request (version 7) in one buffer. kafkajs's encoder copies each value a dozen
// times, and takes its checksum a byte at a time.
import type { Cluster, Message } from 'kafkajs';
import { crc32c } from './crc32c.js';
import { Encoder, poolOf, produceResponse } from './internals.js';

export interface Batch {
  partition: number;
  firstSequence?: number;
  /** Without keys. Each value is a buffer, and each header one string. */
  messages: Message[];
}

export interface Produce {
  topicData: { topic: string; partitions: Batch[] }[];
  producerId?: number;
  producerEpoch?: number;
}

const ALL_REPLICAS = -1;
const TIMEOUT_MS = 30_000;
const NONE = -1;
const MAGIC = 2;
/** No fixed part of a request, a batch, a record or a header is longer. */
const FIXED_BYTES = 80;

const zigzag = (value: number) => (value << 1) ^ (value >> 31);
const varintBytes = (value: number) => Math.ceil((32 - Math.clz32(zigzag(value) | 1)) / 7);
const fieldBytes = (length: number) => varintBytes(length) + length;
const headerTexts = ({ headers = {} }: Message) => Object.entries(headers).flat() as string[];

class Output {
  at = 0;

  constructor(readonly bytes: Buffer) {}

  int8(value: number): this {
    this.at = this.bytes.writeInt8(value, this.at);
    return this;
  }

  int16(value: number): this {
    this.at = this.bytes.writeInt16BE(value, this.at);
    return this;
  }

  int32(value: number): this {
    this.at = this.bytes.writeInt32BE(value, this.at);
    return this;
  }

  int64(value: number): this {
    return this.int32(Math.floor(value / 2 ** 32)).int32(value | 0);
  }

  varint(value: number): this {
    let rest = zigzag(value);
    for (; rest > 127; rest >>>= 7) this.bytes[this.at++] = rest | 128;
    this.bytes[this.at++] = rest;
    return this;
  }

  text(text: string): this {
    this.at += this.bytes.write(text, this.at);
    return this;
  }

  /** What `write` writes, after its length. */
  sized(write: () => void): void {
    const start = (this.at += 4);
    write();
    this.bytes.writeInt32BE(this.at - start, start - 4);
  }

  /** What `write` writes, after its checksum. */
  checked(write: () => void): void {
    const start = (this.at += 4);
    write();
    this.bytes.writeUInt32BE(crc32c(this.bytes.subarray(start, this.at)), start - 4);
  }
}

function writeRecord(out: Output, message: Message, index: number): void {
  const value = message.value as Buffer;
  const texts = headerTexts(message);
  let length = 3 + varintBytes(index) + fieldBytes(value.length) + varintBytes(texts.length / 2);
  for (const text of texts) length += fieldBytes(Buffer.byteLength(text));
  // No attributes, the batch's time, and no key.
  out.varint(length).int8(0).varint(0).varint(index).varint(NONE).varint(value.length);
  out.at += value.copy(out.bytes, out.at);
  out.varint(texts.length / 2);
  for (const text of texts) out.varint(Buffer.byteLength(text)).text(text);
}

function writeBatch(out: Output, batch: Batch, request: Produce, nowMs: number): void {
  const { messages, firstSequence = 0 } = batch;
  const { producerId = NONE, producerEpoch = 0 } = request;
  // The broker sets the offset, and the leader's epoch.
  out.int64(0).sized(() => {
    out.int32(0).int8(MAGIC);
    out.checked(() => {
      out.int16(0).int32(messages.length - 1);
      out.int64(nowMs).int64(nowMs).int64(producerId).int16(producerEpoch);
      out.int32(firstSequence).int32(messages.length);
      messages.forEach((message, index) => writeRecord(out, message, index));
    });
  });
}

function mostBytes({ topicData }: Produce): number {
  let bytes = FIXED_BYTES;
  for (const { topic, partitions } of topicData) {
    bytes += FIXED_BYTES * (1 + partitions.length) + Buffer.byteLength(topic);
    for (const message of partitions.flatMap(({ messages }) => messages)) {
      bytes += FIXED_BYTES + message.value!.length;
      for (const text of headerTexts(message)) bytes += FIXED_BYTES + Buffer.byteLength(text);
    }
  }
  return bytes;
}

export function encodeProduce(request: Produce, nowMs: number): Buffer {
  const out = new Output(Buffer.allocUnsafe(mostBytes(request)));
  // No transaction.
  out.int16(NONE).int16(ALL_REPLICAS).int32(TIMEOUT_MS).int32(request.topicData.length);
  for (const { topic, partitions } of request.topicData) {
    out.int16(Buffer.byteLength(topic)).text(topic).int32(partitions.length);
    for (const batch of partitions)
      out.int32(batch.partition).sized(() => writeBatch(out, batch, request, nowMs));
  }
  return out.bytes.subarray(0, out.at);
}

export function replaceProduceRequest(cluster: Cluster): void {
  const pool = poolOf(cluster);
  const { createBroker } = pool;
  pool.createBroker = (options) => {
    const broker = createBroker(options);
    broker.produce = (request) => {
      const buf = encodeProduce(request, Date.now());
      const encode = () => Object.assign(new Encoder(), { buf, offset: buf.length });
      return broker.connectionPool.send({
        request: { apiKey: 0, apiVersion: 7, apiName: 'Produce', encode },
        response: produceResponse,
      });
    };
    return broker;
  };
}
