import { limits } from '../grid/limits.js';
import type { Log, LogRecord, Topic } from './ports.js';

const POLL_MS = 1000;

/** The records from `start` and before `end`, of those that the log holds now. */
export async function* batchesOf(
  log: Log,
  topic: Topic,
  partition: number,
  start: number,
  end = Infinity,
): AsyncGenerator<LogRecord[]> {
  if (start >= end) return;
  const reader = await log.read(topic, partition, start);
  try {
    for (let silentMs = 0; reader.behind > 0;) {
      const records = await reader.next(POLL_MS);
      silentMs = records.length > 0 ? 0 : silentMs + POLL_MS;
      if (silentMs > limits.waitMs) throw new Error(reader.trouble ?? `${topic} cannot be read`);
      if (records.length === 0) continue;
      const isLast = records.at(-1)!.offset + 1 >= end;
      yield isLast ? records.filter((one) => one.offset < end) : records;
      if (isLast) return;
    }
  } finally {
    reader.close();
  }
}
