// Decodes Kafka's record batches (message format 2). kafkajs's decoder spends several objects and
// BigInts on each record, and one batch that it cannot read stops its consumer for good.
import { isUtf8 } from 'node:buffer';
import { messageOf } from '../../grid/errors.js';
import { structuredEvent } from '../../events/envelopes.js';
import type { LogRecord } from '../ports.js';
import { decompress } from './compression.js';
import { Cursor } from './cursor.js';
import { isFramed, unframe } from './framing.js';

/** The header of gridwarden's own records: the id of the log, a space, and the tag. */
export const TAG_HEADER = 'gridwarden';
/** Beside it, on the copy of a record that could not be read: why not. */
export const FAULT_HEADER = 'gridwarden-fault';

const CODEC = 0x07;
const LOG_APPEND_TIME = 0x08;
const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;
/** The offset and the length that precede every batch. */
const PREFIX_BYTES = 12;
const ENOUGH_RECORDS = 20_000;
const ENOUGH_CHARS = 2 * 1024 * 1024;
const LATEST_DATE_MS = 8.64e15;

export interface AbortedTransaction {
  producerId: number;
  firstOffset: number;
}

export interface Fetched {
  records: LogRecord[];
  /** The offset to fetch from next. */
  next: number;
}

interface Batch {
  baseOffset: number;
  lastOffset: number;
  attributes: number;
  baseTimeMs: number;
  maxTimeMs: number;
  producerId: number;
  count: number;
  body: Buffer;
}

/** The whole batches; a fetch may end with part of one. */
function* batchesOf(bytes: Buffer): Generator<Batch> {
  for (const cursor = new Cursor(bytes); cursor.at + PREFIX_BYTES <= bytes.length;) {
    const baseOffset = cursor.int64();
    const end = cursor.int32() + cursor.at;
    if (end > bytes.length) return;
    // Skipped: leader epoch, magic and checksum; further down, producer epoch and sequence.
    const attributes = cursor.skip(9).int16();
    const lastOffset = baseOffset + cursor.int32();
    const [baseTimeMs, maxTimeMs, producerId] = [cursor.int64(), cursor.int64(), cursor.int64()];
    const count = cursor.skip(6).int32();
    const body = bytes.subarray(cursor.at, end);
    cursor.at = end;
    yield { baseOffset, lastOffset, attributes, baseTimeMs, maxTimeMs, producerId, count, body };
  }
}

/** The committed records from offset `from` on. One that cannot be read comes with a `fault`. */
export async function decodeBatches(
  bytes: Buffer,
  from: number,
  aborted: AbortedTransaction[],
  logId: string,
  framedFrom = Infinity,
): Promise<Fetched> {
  const records: LogRecord[] = [];
  const upcoming = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<number>();
  let next = from;
  let chars = 0;
  for (const batch of batchesOf(bytes)) {
    const { attributes, lastOffset, producerId } = batch;
    next = Math.max(next, lastOffset + 1);
    while (upcoming.length > 0 && upcoming.at(-1)!.firstOffset <= lastOffset) {
      aborting.add(upcoming.pop()!.producerId);
    }
    if (attributes & CONTROL) aborting.delete(producerId);
    if (attributes & CONTROL || (attributes & TRANSACTIONAL && aborting.has(producerId))) continue;

    const before = records.length;
    try {
      const codec = attributes & CODEC;
      const cursor = new Cursor(codec === 0 ? batch.body : await decompress(codec, batch.body));
      for (let left = batch.count; left > 0; left--) {
        const record = readRecord(cursor, batch, logId, framedFrom);
        if (record.offset >= from) records.push(record);
      }
    } catch (error) {
      records.length = before;
      const fault = `the batch of offsets ${batch.baseOffset} to ${lastOffset} cannot be unpacked: ${messageOf(error)}`;
      records.push({ offset: lastOffset, timeMs: asDate(batch.maxTimeMs), value: '', fault });
    }
    // A small fetch may unpack to a great deal.
    chars += charsOf(records, before);
    if (records.length > ENOUGH_RECORDS || chars > ENOUGH_CHARS) break;
  }
  return { records, next };
}

function charsOf(records: LogRecord[], from: number): number {
  let chars = 0;
  for (let index = from; index < records.length; index++) chars += records[index].value.length;
  return chars;
}

/** Where a topic keeps its producers' own times, they can be anything. */
const asDate = (ms: number) => Math.min(Math.max(0, ms), LATEST_DATE_MS);

function readRecord(cursor: Cursor, batch: Batch, logId: string, framedFrom: number): LogRecord {
  const { bytes } = cursor;
  const end = cursor.varint() + cursor.at;
  const createdMs = batch.baseTimeMs + cursor.skip(1).varint();
  const timeMs = asDate(batch.attributes & LOG_APPEND_TIME ? batch.maxTimeMs : createdMs);
  const offset = batch.baseOffset + cursor.varint();
  cursor.skip(Math.max(0, cursor.varint()));

  const length = cursor.varint();
  const start = cursor.at;
  const stop = cursor.skip(Math.max(0, length)).at;

  let tag: string | undefined;
  let foreign: Map<string, string> | undefined;
  let [fault, copiedFault]: (string | undefined)[] = [];
  for (let headers = cursor.varint(); headers > 0; headers--) {
    const [key, text] = [readText(cursor), readText(cursor)];
    if (/^(ce_|content-type$)/i.test(key)) (foreign ??= new Map()).set(key.toLowerCase(), text);
    if (key === FAULT_HEADER) copiedFault = text;
    if (key !== TAG_HEADER) continue;
    if (text.startsWith(`${logId} `)) tag = text.slice(logId.length + 1);
    else fault = `the header "${TAG_HEADER}" is reserved for the monitor's own records`;
  }
  cursor.at = end;

  let payload = bytes.subarray(start, stop);
  if (tag !== undefined) fault ??= copiedFault;
  else if (offset >= framedFrom && isFramed(payload)) {
    const inner = unframe(payload);
    if (typeof inner === 'string') fault ??= inner;
    else payload = inner;
  }
  let value = payload.toString();
  if (length < 0) fault ??= 'the record has no value';
  // Format 1 ignored these headers, and its records must be judged as they were.
  if (foreign && tag === undefined && offset >= framedFrom) {
    const headers = foreign;
    const format = /avro|protobuf/i.exec(headers.get('content-type') ?? '')?.[0];
    if (format)
      fault ??= `the record is ${/^a/i.test(format) ? 'Avro' : 'Protobuf'}, which is not read; send JSON`;
    if (fault === undefined) value = structuredEvent(value, (name) => headers.get(`ce_${name}`));
  }
  if (value.includes('\uFFFD') && !isUtf8(payload)) fault ??= 'the record is not UTF-8';
  return { offset, timeMs, value, tag, fault };
}

function readText(cursor: Cursor): string {
  const length = Math.max(0, cursor.varint());
  return cursor.bytes.toString('utf8', cursor.at, cursor.skip(length).at);
}
