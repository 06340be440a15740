// A broker stamps a record with its own time, so one from a backup carries its first in the tag.
import type { LogRecord } from '../ports.js';

const RESTORED_TAG = /^@(\d+) /;

export const restoredTag = (timeMs: number, tag = ''): string => `@${timeMs} ${tag}`;

export function asFirstWritten(record: LogRecord, firstOffset: number): LogRecord {
  record.offset += firstOffset;
  const match = RESTORED_TAG.exec(record.tag ?? '');
  if (match) {
    record.timeMs = Number(match[1]);
    record.tag = record.tag!.slice(match[0].length) || undefined;
  }
  return record;
}
